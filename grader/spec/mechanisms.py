"""The `mechanisms:` section."""

from __future__ import annotations

from typing import Any

from grader.errors import suggestion
from grader.files.problems import Place
from grader.model.robots import MechanismSpec
from grader.spec.fields import Invalid, number, read_keys
from grader.spec.schema import JointKeys, MechanismKeys
from grader.spec.sources import Sources
from reference.errors import ModelError
from reference.mobility import Joint, Mechanism

MAX_JOINTS = 200


def _joint(data: Any, planar: bool, place: Place) -> Joint | None:
    keys, unusable = read_keys(JointKeys, data, place)
    if unusable:
        return None
    if planar and keys.type not in ("R", "P", "fixed"):
        (place / "type").report(f"a planar mechanism cannot have a joint of type {keys.type}")
    vectors: dict[str, Any] = {}
    for key in ("at", "axis", "second_axis"):
        try:
            vectors[key] = tuple(map(number, getattr(keys, key))) or None
        except Invalid as error:
            (place / key).report(f"each entry of {key} {error}")
    try:
        return Joint(keys.type, tuple(keys.links), pitch=keys.pitch, **vectors)
    except ModelError as error:
        place.report(str(error))
        return None


def read_mechanism(name: str, data: Any, place: Place, sources: Sources) -> MechanismSpec | None:
    place, before = place.about(f'mechanism "{name}"'), len(place.problems)
    keys, unusable = read_keys(MechanismKeys, data, place)
    if "joints" in unusable:
        return None
    if len(keys.joints) > MAX_JOINTS:
        place.report(f"a mechanism may have at most {MAX_JOINTS} joints")
        return None
    planar = keys.space == "planar"
    read = [_joint(item, planar, place / "joints" / k) for k, item in enumerate(keys.joints)]
    joints = tuple(joint for joint in read if joint)
    for index, joint in enumerate(read):
        if joint and joint.at is None and any(other.at for other in joints):
            (place / "joints" / index).report('"at" is missing, and the other joints have one')
    description = sources.markdown(keys.description, place / "description")
    image = sources.image(keys.image, place / "image")
    if len(place.problems) > before:
        return None
    links = {link for joint in joints for link in joint.links}
    try:
        model = Mechanism(joints, 3 if planar else 6, keys.ground)
        model.topology()  # refuses a mechanism that falls apart
    except ModelError as error:
        hint = "" if keys.ground in links else suggestion(keys.ground, links)
        (place / "joints").report(f"{error}.{hint}")
        return None
    return MechanismSpec(
        name=name, title=keys.title or name, description=description, image=image, model=model
    )
