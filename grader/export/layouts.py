"""The files of each platform's autograder. The same input always gives the same bytes."""

import hashlib
import io
import json
import math
import uuid
import zipfile
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import jinja2

from grader.course.people import Person
from grader.errors import InputError
from grader.export import pack, whose
from grader.export.libraries import requirements
from grader.keys.build import build_key
from grader.model.key import Key
from grader.publish import practice_key_bytes, publish_files
from grader.publish.archive import zip_bytes
from grader.publish.bundle import templates_of
from grader.publish.wheel import own_wheel
from grader.sandbox.limits import calls_seconds, loading_seconds
from grader.spec.assignment import Assignment
from grader.spec.variants import variant

Files = dict[str, bytes]
NEED_A_ROSTER = ("gradescope", "classroom50")  # for an assignment with variants

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
    undefined=jinja2.StrictUndefined,
    keep_trailing_newline=True,
    trim_blocks=True,
)
_CLASSROOM50_BYTES = 10 * 2**20
_PRAIRIELEARN_SECONDS = 600
_STOCK_IMAGE = "python:3.12-slim"
_INSTALL_SECONDS = 180
_GRADESCOPE_MINUTES = (10, 20, 30, 40)  # the timeouts that it offers
_OWN_SECONDS = 60  # for starting up, and for the diagnosis
_SLOWDOWN = 2  # the limits are CPU time, and a platform may give half a core
_PROBES = 300  # further cases that the diagnosis may ask of one wrong function


@dataclass(frozen=True, kw_only=True)
class Choices:
    seed: str = ""
    packages: Sequence[str] = ()
    image: str = ""
    allow_partial_isolation: bool = False
    roster: Sequence[Person] = ()


def seed_file(platform: str, assignment: Assignment) -> str | None:
    """Where the export keeps the seed; None where it must hold none."""
    folders = {"gradescope": "source", "prairielearn": f"questions/{assignment.id}/tests"}
    return f"{folders[platform]}/{pack.SEED}" if platform in folders else None


def export_files(platform: str, assignment: Assignment, choices: Choices) -> Files:
    if choices.image and platform != "prairielearn":
        raise InputError("--image is for prairielearn only.")
    if assignment.variants and platform in NEED_A_ROSTER and not choices.roster:
        raise InputError(f"{assignment.id} has variants, so it needs the class's --roster.")
    # A spec that cannot be graded should fail here, and not on the platform.
    numbers = range(1, len(assignment.variants) + 1) or [0]
    variants = {number: variant(assignment, number) for number in numbers}
    seconds = max(seconds_needed(build_key(v, choices.seed or None)) for v in variants.values())
    layout = _Layout(platform, assignment, variants, choices, seconds)
    files: Files = getattr(layout, platform)()
    return dict(sorted(files.items()))


def seconds_needed(key: Key) -> int:
    """Wall time for code that uses up every budget, and is diagnosed in one exercise."""
    timeout = key.workspace.timeout
    calls = [call for each in key.exercises for call in (each.practice_call, each.hidden_call)]
    budgets = [calls_seconds(timeout, len(call.cases)) for call in calls]
    budgets += [loading_seconds(timeout), calls_seconds(timeout, _PROBES)]
    return _OWN_SECONDS + math.ceil(_SLOWDOWN * sum(budgets))


def _under(folder: str, files: Files) -> Files:
    return {f"{folder}/{name}": content for name, content in files.items()}


def _zip_with_scripts(files: Files, scripts: Collection[str]) -> bytes:
    buffer = io.BytesIO(zip_bytes({n: data for n, data in files.items() if n not in scripts}))
    with zipfile.ZipFile(buffer, "a") as archive:
        for name in scripts:
            member = zipfile.ZipInfo(name)
            member.create_system, member.external_attr = 3, 0o100755 << 16  # Unix, executable
            archive.writestr(member, files[name])
    return buffer.getvalue()


class _Layout:
    def __init__(
        self,
        platform: str,
        assignment: Assignment,
        variants: Mapping[int, Assignment],
        choices: Choices,
        seconds: int,
    ) -> None:
        self._platform, self._assignment, self._choices = platform, assignment, choices
        self._id, self._seconds = assignment.id, seconds
        self._variants = variants  # without any, the assignment itself as number 0

    def github(self) -> Files:
        workflow = {f".github/workflows/grade-{self._id}.yml": self._render("github.yml")}
        return workflow | self._repository()

    def gitlab(self) -> Files:
        return {".gitlab-ci.yml": self._render("gitlab.yml")} | self._repository()

    def gradescope(self) -> Files:
        scripts = {name: self._render(name) for name in ("setup.sh", "run_autograder")}
        source = scripts | self._launcher() | self._pack() | self._seed()
        enough = [minutes for minutes in _GRADESCOPE_MINUTES if 60 * minutes >= self._seconds]
        minutes = min(enough, default=_GRADESCOPE_MINUTES[-1])
        return {
            "README.md": self._render("gradescope.md", minutes=minutes, too_slow=not enough),
            "autograder.zip": _zip_with_scripts(source, scripts),
            **_under("source", source),
        }

    def classroom50(self) -> Files:
        if not self._assignment.practice:
            raise InputError(f"{self._id}: Classroom 50 runs practice cases, and an exam has none.")
        bundle = self._launcher()
        for number, own in self._variants.items():
            bundle[pack.practice_key_name(number)] = practice_key_bytes(own)
        if self._assignment.variants:
            dealt = {"assignment": self._id, "variants": self._dealt()}
            bundle[pack.VARIANTS] = json.dumps(dealt, indent=1, sort_keys=True).encode()
        if sum(map(len, bundle.values())) > _CLASSROOM50_BYTES:
            raise InputError(
                f"{self._id}: Classroom 50 takes {_CLASSROOM50_BYTES >> 20} MB, and this "
                "autograder is larger. Provide fewer files, or split the assignment."
            )
        first = next(iter(self._variants.values()))
        question = [exercise.question for exercise in build_key(first, None).exercises]
        unchecked = [f.name for f in question if f.form_only or f.custom_comparison]
        readme = self._render("classroom50.md", unchecked=unchecked)
        return {"README.md": readme, **_under(f"autograders/{self._id}", bundle)}

    def prairielearn(self) -> Files:
        image = self._choices.image
        seconds = self._seconds + (0 if image else _INSTALL_SECONDS)
        digest = hashlib.sha256(f"kinegrade question {self._id}".encode()).digest()
        info = {
            "uuid": str(uuid.UUID(bytes=digest[:16], version=4)),
            "type": "v3",
            "title": self._assignment.title,
            "topic": "Kinematics",
            "singleVariant": True,
            "showCorrectAnswer": False,
            "gradingMethod": "External",
            "externalGradingOptions": {
                "enabled": True,
                "image": image or _STOCK_IMAGE,
                "entrypoint": "python3 /grade/tests/autograder.py",
                "timeout": min(seconds, _PRAIRIELEARN_SECONDS),
                "enableNetworking": not image,
            },
        }
        launcher = self._launcher()
        question = {
            "info.json": json.dumps(info, indent=2).encode() + b"\n",
            "question.html": self._render("question.html"),
            **self._prairielearn_downloads(),
            **_under("tests", launcher | self._pack() | self._seed()),
        }
        too_slow = seconds > _PRAIRIELEARN_SECONDS
        return {
            "README.md": self._render("prairielearn.md", image=image, too_slow=too_slow),
            **_under("image", launcher | {"Dockerfile": self._render("Dockerfile")}),
            **_under(f"questions/{self._id}", question),
        }

    def _prairielearn_downloads(self) -> Files:
        names = {number: name for name, number in self._dealt().items()}
        files = {"server.py": self._render("server.py", names=names.values())} if names else {}
        templates = templates_of(self._assignment, None)
        for number, own in self._variants.items():
            bundle = publish_files(own, templates)
            folder = f"clientFilesQuestion/{names[number]}" if names else "clientFilesQuestion"
            files[f"{folder}/handout.html"] = bundle["handout.html"]
            files[f"{folder}/{self._id}.zip"] = zip_bytes(_under(self._id, bundle))
        return files

    def _dealt(self) -> dict[str, int]:
        """The variants, by what the platform tells the autograder."""
        if self._assignment.variants and self._platform in NEED_A_ROSTER:
            return whose.variants_by_login(self._assignment, self._choices.roster)
        if self._platform == "prairielearn":
            return whose.variant_names(self._assignment, self._choices.seed)
        return {}

    def _repository(self) -> Files:
        home = {
            ".gitignore": b"graded/\n",
            "submissions/.gitkeep": b"",
            **_under("autograder", self._launcher() | self._pack()),
        }
        return {"README.md": self._render("repository.md"), **_under(self._id, home)}

    def _launcher(self) -> Files:
        name, wheel = own_wheel()
        lines = requirements(self._assignment.workspace, self._choices.packages)
        matlab = "matlab" in self._assignment.workspace.code
        return {
            "autograder.py": self._render("autograder.py", wheel=name, matlab=matlab),
            "requirements.txt": "".join(f"{line}\n" for line in lines).encode(),
            name: wheel,
        }

    def _pack(self) -> Files:
        packed = pack.Pack(
            allow_partial_isolation=self._choices.allow_partial_isolation,
            spec_name=self._assignment.spec_name,
            files=dict(self._assignment.files),
            variants=self._dealt(),
        )
        return {pack.PACK: packed.to_json() + b"\n"}

    def _seed(self) -> Files:
        return {pack.SEED: f"{self._choices.seed}\n".encode()}

    def _render(self, template: str, **values: object) -> bytes:
        common = {"platform": self._platform, "id": self._id, "stock_image": _STOCK_IMAGE}
        by_hand = sum(e.points for e in self._assignment.exercises if e.task.by_hand)
        text = _TEMPLATES.get_template(f"{template}.j2").render(
            **common,
            variants=len(self._assignment.variants),
            max_score=f"{self._assignment.max_score - by_hand:.10g}",
            manual_points=f"{by_hand:.10g}" if by_hand else "",
            **values,
        )
        return text.encode()
