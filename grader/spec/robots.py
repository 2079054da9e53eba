"""The `robots:` section."""

from __future__ import annotations

import keyword
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from grader.errors import suggestion
from grader.files.problems import Place
from grader.model.robots import Mass, RandomStructure, RobotSpec
from grader.spec.fields import Invalid, choice, match, number, read_keys, whole_number
from grader.spec.inertias import inertia_of
from grader.spec.schema import MassKeys, RandomKeys, RobotKeys
from grader.spec.sources import Sources
from reference import Robot
from reference.arrays import Array
from reference.errors import ModelError
from reference.expression import Expression
from reference.notations import DH_KEYS, fixed_steps

MAX_JOINTS = 40
_OWN_KEYS = {
    "chain": (),
    "dh": ("convention",),
    "screws": ("home", "screw_frame", "screw_order"),
    "urdf": ("tip", "root"),
    "random": (),
}
_RESERVED = ("q", "pi", "deg", "sin", "cos", "sqrt", "np")


def _range(value: Any, known: Mapping[str, float]) -> tuple[float, float]:
    if len(value) != 2:
        raise Invalid(f"must be [lowest, highest], not {len(value)} values. Decimals take a point")
    low, high = (number(end, known) for end in value)
    if low >= high:
        raise Invalid(f"must go from low to high, not from {low:g} to {high:g}")
    return low, high


def _params(keys: RobotKeys, place: Place) -> tuple[dict[str, float], dict[str, Any]]:
    fixed: dict[str, float] = {}
    ranges: dict[str, tuple[float, float]] = {}
    for name, value in keys.params.items():
        try:
            if not name.isidentifier() or keyword.iskeyword(name) or name in _RESERVED:
                raise Invalid("needs another name: one that Python and the formulas leave free")
            if name in keys.joints:
                raise Invalid("is a joint too")
            if isinstance(value, list):
                ranges[name] = _range(value, fixed)
            else:
                fixed[name] = number(value, fixed)
        except Invalid as error:
            (place / "params" / name).report(f'the param "{name}" {error}')
    return fixed, ranges


def _dh_rows(keys: RobotKeys) -> tuple[dict[str, str], ...]:
    rows = []
    for index, row in enumerate(keys.dh, start=1):
        if isinstance(row, list) and len(row) != 4:
            raise ModelError(f"DH row {index} must be [a, alpha, d, theta], not {len(row)} values")
        named = dict(zip(DH_KEYS, row, strict=True)) if isinstance(row, list) else row
        entries = dict.fromkeys(DH_KEYS, "0")
        for key, value in named.items():
            known = match({"α": "alpha", "θ": "theta"}.get(key, key), DH_KEYS)
            if known is None:
                hint = suggestion(key, DH_KEYS, else_list=True)
                raise ModelError(f'DH row {index} has no entry "{key}".{hint}')
            entries[known] = str(value)
        rows.append(entries)
    return tuple(rows)


def _model(keys: RobotKeys, notation: str, place: Place, sources: Sources) -> dict[str, Any] | None:
    """The RobotSpec fields that the notation decides."""
    joints = list(keys.joints) or None
    mount: dict[str, Any] = {"base": keys.base or None, "tool": keys.tool or None}
    if notation == "chain":
        return {"model": Robot.from_chain(keys.chain, joints, **mount)}
    if notation == "dh":
        rows, modified = _dh_rows(keys), keys.convention == "modified"
        model = Robot.from_dh(rows, joints, modified, **mount)
        before = len(fixed_steps(mount["base"], "the base"))
        return {"model": model, "base_steps": before, "dh_rows": rows, "modified_dh": modified}
    if notation == "screws":
        if not keys.home:
            raise ModelError('"home" is missing: the tool\'s pose at q = 0')
        frame, order = keys.screw_frame, keys.screw_order
        model = Robot.from_screws(keys.screws, keys.home, frame, order, joints, **mount)
        return {"model": model, "screw_frame": frame}
    from reference.urdf import parse_urdf

    content = sources.read(keys.urdf, place / "urdf")
    if content is None:
        return None
    tree = parse_urdf(content, keys.urdf)
    for link in filter(None, (keys.tip, keys.root)):
        if link not in tree.links and (hint := suggestion(link, tree.links)):
            raise ModelError(f'{keys.urdf} has no link "{link}".{hint}')
    model = tree.robot(keys.tip or None, keys.root or None).mounted(**mount)
    return {"model": model}


def _report_unknown(names: Iterable[str], known: list[str], what: str, place: Place) -> None:
    for name in names:
        if name not in known:
            hint = suggestion(name, known)
            place.report(f'{what} uses "{name}", which is no joint or param.{hint}')


def _limits(keys: RobotKeys, model: Robot, fixed: Mapping[str, float], place: Place) -> Array:
    given = keys.joints if isinstance(keys.joints, dict) else {}
    for name in keys.joints:
        if name not in model.joint_names:
            hint = suggestion(name, model.joint_names, else_list=True)
            (place / "joints" / name).report(f'there is no moving joint "{name}".{hint}')
    limits = model.limits.copy()
    for index, name in enumerate(model.joint_names):
        try:
            if given.get(name) is not None:
                limits[index] = _range(given[name], fixed)
                if model.periodic[index] and np.abs(limits[index]).max() > 4 * np.pi:
                    raise Invalid('is in radians. For degrees, write "90 deg"')
            elif not np.isfinite(limits[index]).all() or np.ptp(limits[index]) <= 0:
                if not model.revolute[index]:
                    raise Invalid(f"is missing. It slides, so give one: joints: {{{name}: [0, 1]}}")
                limits[index] = (-np.pi, np.pi)
        except Invalid as error:
            (place / "joints" / name).report(f'the range of "{name}" {error}')
    return limits


def _masses(keys: RobotKeys, model: Robot, place: Place) -> tuple[Mass, ...]:
    masses = []
    for index, data in enumerate(keys.masses):
        here = place / "masses" / index
        mass, unusable = read_keys(MassKeys, data, here)
        if unusable:
            continue
        try:
            if mass.link > len(model.link_steps):
                raise ModelError(
                    f"there is no link {mass.link}; the last is {len(model.link_steps)}"
                )
            if len(mass.at) not in (0, 2, 3):
                raise ModelError("at must be [x, y] or [x, y, z]")
            weight, *at = map(Expression.parse, [mass.mass, *mass.at, 0, 0, 0][:4])
            inertia = inertia_of(mass.inertia)
        except ModelError as error:
            here.report(str(error))
            continue
        body = Mass(mass.link, model.link_steps[mass.link - 1], weight, tuple(at), inertia)
        names = sorted(weight.names.union(body.inertia_names, *(part.names for part in at)))
        _report_unknown(names, list(keys.params), "the mass", here)
        masses.append(body)
    return tuple(masses)


def _random(keys: RobotKeys, place: Place) -> RandomStructure | None:
    for key in ("joints", "params", "base", "tool", "masses"):
        if getattr(keys, key):
            (place / key).report(f'a random robot draws its own structure, so it takes no "{key}"')
    place = place / "random"
    data: Any = keys.random
    random, unusable = read_keys(
        RandomKeys, {"form": data} if isinstance(data, str) else data, place
    )
    if unusable:
        return None
    allowed = "RPH" if random.form.endswith("screws") else "RP"
    types = "".join(letter for letter in allowed if letter in random.types.upper())
    if not types or set(random.types.upper()) - set(allowed):
        (place / "types").report(f'types must be letters from {allowed}, not "{random.types}"')
    given = random.joints if isinstance(random.joints, list) else [random.joints]
    try:
        counts = [whole_number(count) for count in given] or [2, 6]
        if len(counts) > 2 or not 1 <= counts[0] <= counts[-1] <= 12:
            raise Invalid("must be a count from 1 to 12, or [fewest, most]")
    except Invalid as error:
        (place / "joints").report(f"joints {error}")
        return None
    return RandomStructure(random.form, (counts[0], counts[-1]), types)


def _notation(keys: RobotKeys, place: Place) -> Any:
    given = [notation for notation in _OWN_KEYS if getattr(keys, notation)]
    if len(given) != 1:
        found = f"not {' and '.join(given)}" if given else "and has none"
        place.report(f"a robot takes one of chain, dh, screws, urdf and random, {found}")
        return None
    defaults = RobotKeys()
    for notation, own in _OWN_KEYS.items():
        for key in own:
            if notation != given[0] and getattr(keys, key) != getattr(defaults, key):
                (place / key).report(f'"{key}" goes with {notation}, not with {given[0]}')
    return given[0]


def _structure(keys: RobotKeys, notation: str, place: Place, sources: Sources) -> dict[str, Any]:
    if notation == "random":
        return {"random": _random(keys, place), "limits": np.zeros((0, 2))}
    fixed, ranges = _params(keys, place)
    try:
        fields = _model(keys, notation, place, sources)
    except ModelError as error:
        (place / notation).report(str(error))
        return {}
    if fields is None:
        return {}
    model: Robot = fields["model"]
    known = [*model.joint_names, *keys.params]
    what = {"dh": "the DH table", "screws": "the screw list or home pose"}.get(
        notation, "the chain"
    )
    _report_unknown(model.param_names, known, what, place / notation)
    if not 1 <= model.dof <= MAX_JOINTS:
        (place / notation).report(
            f"a robot needs 1 to {MAX_JOINTS} joints, and this has {model.dof}"
        )
    limits, masses = _limits(keys, model, fixed, place), _masses(keys, model, place)
    return {**fields, "limits": limits, "fixed": fixed, "ranges": ranges, "masses": masses}


def _shown(keys: RobotKeys, notation: str | None, place: Place) -> set[str]:
    if keys.show is None:
        return {"figure", "joints"}
    shown = set()
    for word in keys.show if isinstance(keys.show, list) else keys.show.split(","):
        try:
            shown.add(choice(word.strip(), ("figure", "joints", "table")))
        except Invalid as error:
            place.report(f"show {error}")
    if shown == {"table"} and notation in ("chain", "urdf"):
        place.report("only a robot by dh or screws has a table, so this would show nothing")
    return shown


def read_robot(name: str, data: Any, place: Place, sources: Sources) -> RobotSpec | None:
    place, before = place.about(f'robot "{name}"'), len(place.problems)
    keys, unusable = read_keys(RobotKeys, data, place)
    if unusable & {*_OWN_KEYS, "joints", "params", "home"}:
        return None
    notation = _notation(keys, place)
    fields = _structure(keys, notation, place, sources) if notation else {}
    shown = _shown(keys, notation, place / "show")
    description = sources.markdown(keys.description, place / "description")
    image = sources.image(keys.image, place / "image")
    if len(place.problems) > before:
        return None
    planar = notation == "random" and fields["random"].form == "planar-chain"
    return RobotSpec(
        name=name,
        title=keys.title or name,
        description=description,
        image=image,
        symbols=keys.symbols,
        notation=notation,
        space=keys.space or ("se2" if planar else "se3"),
        show_figure="figure" in shown,
        show_joints="joints" in shown,
        show_table="table" in shown or keys.show_table,
        **fields,
    )
