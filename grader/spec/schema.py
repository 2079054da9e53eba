"""The keys of a spec. The loader and the JSON Schema for editors are both made from these."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct

from grader.model.robots import RandomForm, Space
from grader.model.units import Angle, Length

SPEC_FORMAT = 1
MAX_VARIANTS = 1000

Formula = str | float
Placement = str | list[list[Formula]]


def _about(text: str, expects: str = "", **limits: Any) -> Meta:
    return Meta(description=text, extra={"expects": expects} if expects else None, **limits)


Title = Annotated[str, _about("The name that students see, with maths between $ signs.")]
Markdown = Annotated[str, _about("Markdown, with maths between $ signs.")]
Image = Annotated[str, _about("An image file to show in place of the drawn figure.")]
Names = list[str] | str
PartialCredit = Annotated[bool, _about("Give points for the parts of an answer that are right.")]
Credit = Annotated[
    dict[str, Formula],
    _about("The share of the points (0 to 1) for a named mistake.", "like {follows-from: 0.5}"),
]
SymbolNames = Annotated[
    dict[str, str | list[str]],
    _about("Further names that a formula may use.", "like {phi: q1, a: l2}"),
]
EdgeCases = Annotated[
    Formula | bool,
    _about(
        "`required`, `off`, or the edge cases' share of the points.",
        "required, off or a share such as 0.2",
    ),
]


PassAs = Annotated[
    Literal["array", "list", "column"] | None,
    _about("How vectors and matrices are passed. `column` makes a vector (n, 1)."),
]


class UnitsKeys(Struct, kw_only=True, forbid_unknown_fields=True):
    length: Annotated[Length | None, _about("By default m.")] = None
    angle: Annotated[Angle | None, _about("By default rad.")] = None


OwnUnits = Annotated[UnitsKeys | None, _about("What students' answers take and give.")]


class RandomKeys(Struct, kw_only=True, forbid_unknown_fields=True):
    form: Annotated[RandomForm, _about("What the student is given in each case.")]
    joints: Annotated[
        list[Formula] | Formula,
        _about("The number of joints, or the fewest and the most.", "a count, or [fewest, most]"),
    ] = []
    types: Annotated[str, _about("The joint types to draw from: R, P and, for screws, H.")] = "RP"


class MassKeys(Struct, kw_only=True, forbid_unknown_fields=True):
    link: Annotated[int, _about("The link, counted from 1.", ge=1)]
    mass: Annotated[Formula, _about("In kilograms.")]
    at: Annotated[list[Formula], _about("Its centre in the link's frame.", "[x, y, z]")] = []
    inertia: Annotated[
        Formula | list[Formula | list[Formula]],
        _about(
            "In kg·m², about its centre and in the axes of the link's frame.",
            "one moment, [Ixx, Iyy, Izz] or a 3×3 matrix",
        ),
    ] = ""


class RobotKeys(Struct, kw_only=True, forbid_unknown_fields=True):
    chain: Annotated[str, _about("Elementary transforms, such as Rz(q1) Tx(l1).")] = ""
    dh: Annotated[
        list[dict[str, Formula] | list[Formula]],
        _about("A DH table.", "a list of rows like {a: l1, alpha: 0, d: 0, theta: q1}"),
    ] = []
    convention: Annotated[Literal["standard", "modified"], _about("Of `dh`.")] = "standard"
    screws: Annotated[
        list[list[Formula]], _about("A screw axis for each joint.", "a list of rows of 6 entries")
    ] = []
    home: Annotated[
        Placement, _about("For `screws`: the tool's pose at q = 0.", "a chain or a 4×4 matrix")
    ] = ""
    screw_frame: Annotated[Literal["space", "body"], _about("The frame of `screws`.")] = "space"
    screw_order: Annotated[
        Literal["angular-first", "linear-first"], _about("The order within each of `screws`.")
    ] = "angular-first"
    urdf: Annotated[str, _about("A URDF file.")] = ""
    tip: Annotated[str, _about("For `urdf`: the tool's link, where the robot branches.")] = ""
    root: Annotated[str, _about("For `urdf`: the base link, if not the file's root.")] = ""
    random: Annotated[RandomKeys | None, _about("A structure drawn for each case.")] = None
    base: Annotated[
        Placement, _about("A fixed transform before the first joint.", "a chain or a 4×4 matrix")
    ] = ""
    tool: Annotated[
        Placement, _about("A fixed transform after the last link.", "a chain or a 4×4 matrix")
    ] = ""
    joints: Annotated[
        dict[str, list[Formula] | None] | list[str],
        _about("The joints in the order of q, with their ranges.", "like {q1: [-pi, pi]}"),
    ] = {}
    params: Annotated[
        dict[str, Formula | list[Formula]],
        _about("Numbers, or ranges drawn for each case.", "like {l1: 0.4, l2: [0.3, 0.8]}"),
    ] = {}
    space: Annotated[Space | None, _about("The task space of its exercises.")] = None
    symbols: SymbolNames = {}
    masses: Annotated[list[MassKeys], _about("Masses and inertias, for statics and dynamics.")] = []
    show: Annotated[
        Names | None,
        _about("What the handout shows, of `figure`, `joints` and `table`.", "like [figure]"),
    ] = None
    show_table: Annotated[bool, _about("Adds `table` to `show`.")] = False
    title: Title = ""
    description: Markdown = ""
    image: Image = ""


class JointKeys(Struct, kw_only=True, forbid_unknown_fields=True):
    type: Annotated[Literal["R", "P", "H", "C", "U", "S", "fixed"], _about("The joint's type.")]
    links: Annotated[list[str], _about("The links that meet here.", "like [ground, crank]")]
    at: Annotated[list[Formula], _about("Where it is.", "[x, y] or [x, y, z]")] = []
    axis: Annotated[list[Formula], _about("Its direction.", "[x, y] or [x, y, z]")] = []
    second_axis: Annotated[list[Formula], _about("Of a U joint.", "[x, y, z]")] = []
    pitch: Annotated[float, _about("Of an H joint, in metres for each radian.")] = 0.0


class MechanismKeys(Struct, kw_only=True, forbid_unknown_fields=True):
    space: Annotated[Literal["planar", "spatial"], _about("Where its links move.")]
    joints: Annotated[list[JointKeys], _about("Its joints, which name its links.")]
    ground: Annotated[str, _about("The link that does not move.")] = "ground"
    title: Title = ""
    description: Markdown = ""
    image: Image = ""


class ExerciseKeys(Struct, kw_only=True):
    """Further keys are the task's options."""

    task: Annotated[str, _about("What to compute. `kinegrade list` shows the tasks.")]
    function: Annotated[str, _about("The function that the student writes.")] = ""
    answer: Annotated[str, _about("A line of answers.txt, a variable, or written work.")] = ""
    file: Annotated[str, _about("The file that the student writes, for `write_urdf`.")] = ""
    robot: Annotated[str, _about("May be left out where there is only one.")] = ""
    mechanism: Annotated[str, _about("May be left out where there is only one.")] = ""
    space: Annotated[Space | None, _about("Overrides the robot's.")] = None
    points: Annotated[float, _about("What it is worth.", ge=0, le=1e6)] = 1.0
    worth: Annotated[
        float, _about("Stands for `points` where those list the points of links.", gt=0, le=1e6)
    ] = 0.0
    rubric: Annotated[
        dict[str, Formula],
        _about("For `manual`: the points for each part.", "like {Frames drawn: 1, Columns: 2}"),
    ] = {}
    cases: Annotated[int, _about("The number of hidden cases.", ge=1, le=2000)] = 50
    args: Annotated[
        list[str] | None, _about("The function's arguments, in order.", "like [q1, q2, l2]")
    ] = None
    call: Annotated[str, _about("An expression that gets the answer from the student's code.")] = ""
    pass_as: PassAs = None
    units: OwnUnits = None
    at: Annotated[
        dict[str, Formula | list[Formula | list[Formula]]] | None,
        _about("Asks for numbers at this point.", "like {q: [30 deg, 0], l2: 0.4}"),
    ] = None
    digits: Annotated[int | None, _about("For `at`: the decimals to give. By default 3.")] = None
    symbols: SymbolNames = {}
    tolerance: Annotated[float, _about("The absolute error allowed in each entry.", gt=0)] = 0.0
    partial_credit: Annotated[bool | None, _about("Overrides the assignment's.")] = None
    credit: Credit = {}
    edge_cases: EdgeCases = ""
    pass_share: Annotated[
        float, _about("The share of the cases that must be right.", ge=0.5, le=1)
    ] = 0.0
    show_example: Annotated[bool, _about("Print a worked example in the handout and stub.")] = True
    label: Annotated[str, _about("On the handout, in place of its number, such as 2b.")] = ""
    title: Title = ""
    statement: Markdown = ""


class AssignmentKeys(Struct, kw_only=True, forbid_unknown_fields=True):
    format: Annotated[int, _about("The version of the spec format.", ge=1)] = SPEC_FORMAT
    id: Annotated[str, _about("A short name, used in file names and results.")]
    title: Title = ""
    statement: Markdown = ""
    author: Annotated[str, _about("Who set it, for the handout.")] = ""
    due: Annotated[str, _about("For the handout, as text. The policy decides lateness.")] = ""
    practice: Annotated[
        bool, _about("`false` for an exam: no examples and no practice cases in the bundle.")
    ] = True
    language: Annotated[str, _about("Of the handout and the feedback: en, cs, es or he.")] = "en"
    translations: Annotated[str, _about("A .po file, for another language or wording.")] = ""
    code: Annotated[
        Names, _about("The language that students write: python, matlab, or both as a list.")
    ] = "python"
    submission: Annotated[str, _about("The file to grade: a name or a glob.")] = "solution.py"
    timeout: Annotated[
        float, _about("Seconds for one call. The larger budgets follow from it.", gt=0, le=3600)
    ] = 5.0
    allow_imports: Annotated[Names, _about("Lifts the ban on these libraries.")] = []
    forbid_imports: Annotated[Names, _about("Bans these too.")] = []
    provided: Annotated[Names, _about("Files that students get, and cannot change.")] = []
    adapter: Annotated[str, _about("A Python file that maps a course's API to the exercises.")] = ""
    pass_as: PassAs = None
    units: OwnUnits = None
    tasks: Annotated[str, _about("A Python file of custom tasks. Students never get it.")] = ""
    partial_credit: PartialCredit = True
    credit: Credit = {}
    edge_cases: EdgeCases = "required"
    variants: Annotated[
        int, _about("How many robots to deal from `each` and `one_of`.", ge=1, le=MAX_VARIANTS)
    ] = 0
    symbols: SymbolNames = {}
    robots: Annotated[dict[str, RobotKeys], _about("Serial robots, by name.")] = {}
    mechanisms: Annotated[dict[str, MechanismKeys], _about("Linkages, by name.")] = {}
    exercises: Annotated[list[ExerciseKeys], _about("In the order of the handout.")]
