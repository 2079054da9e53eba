"""What a bundle holds."""

import ast
import io
import json
import zipfile
from fnmatch import fnmatchcase
from xml.etree import ElementTree

import nbformat
import pytest
import yaml
from markdown_it import MarkdownIt

from grader.errors import InputError
from grader.keys.build import build_key
from grader.publish import publish_files
from grader.publish.bundle import visible_files
from grader.publish.stubs import starter_stem
from grader.publish.templates import docstring
from grader.spec import load_assignment
from tests.bundles import SOLUTION, SPEC, bundle_files, python, write

AWKWARD = 'Žluť """ \\N \\ <script>x</script> *b* ${{ secrets.X }} {{ 1 + 1 }} שלום "'


def rendered(folder, spec=SPEC, **files):
    assignment = load_assignment(write(folder, {"assignment.yaml": spec, **files}))
    made = visible_files(assignment, build_key(assignment, None), None)
    return {name: content.decode() for name, content in made.items()}


def cells_of(text):
    notebook = nbformat.reads(text, as_version=nbformat.NO_CONVERT)
    nbformat.validate(notebook)
    return notebook.cells


def test_the_files_of_a_bundle():
    files = bundle_files()
    assert {name for name in files if not name.endswith(".whl")} == {
        *("handout.html", "solution.py", "solution.ipynb", "README.md", "requirements.txt"),
        *("kinegrade.py", "test_practice.py", ".github/workflows/practice.yml"),
        *(".kinegrade/practice.key", ".kinegrade/manifest.json"),
    }
    manifest = json.loads(files[".kinegrade/manifest.json"])
    assert (manifest["format"], manifest["assignment"]) == (1, "two-links")
    assert files["requirements.txt"].decode().splitlines()[-1].removeprefix("./") in files
    steps = yaml.safe_load(files[".github/workflows/practice.yml"])["jobs"]["check"]["steps"]
    assert "python -m pip install -r requirements.txt" in [step.get("run") for step in steps]


def test_a_stub_is_typed_documented_and_unwritten():
    tip, jacobian = ast.parse(bundle_files()["solution.py"]).body[2:]
    assert ast.unparse(jacobian).startswith("def jacobian(q: np.ndarray) -> np.ndarray:")
    assert "shape (2, 2)" in ast.get_docstring(jacobian)
    assert "tip(np.array([" in ast.get_docstring(tip)
    assert [ast.unparse(line) for line in tip.body[1:]] == ["raise NotImplementedError"]


def test_the_notebook_has_figure_statement_stub_and_check():
    cells = cells_of(bundle_files()["solution.ipynb"].decode())
    checks = [cell.source for cell in cells if "kinegrade-check" in cell.metadata.get("tags", ())]
    assert checks[0].endswith("from kinegrade import check")
    assert checks[1:] == ["check(tip)", "check(jacobian)"]
    assert sum('src="data:image/svg+xml;base64,' in cell.source for cell in cells) == 1
    statement, stub, _ = cells[-3:]
    assert statement.source.startswith("### 2. jacobian (2 points)")
    assert stub.source in bundle_files()["solution.py"].decode()


def unpacked(files):
    for name, content in files.items():
        yield name, content
        if zipfile.is_zipfile(io.BytesIO(content)):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                yield from ((member, archive.read(member)) for member in archive.namelist())


def test_no_secret_reaches_students_and_another_process_gives_the_same_bytes(tmp_path):
    spec = SPEC.replace("Tx(l2)", "Tx(l2) Ty(0.11)").split("exercises:")[0]
    spec += "tasks: own.py\nexercises: [{function: reach, task: reach}]\n"
    task = (
        "from grader import task\n@task(returns='a length')\ndef reach(case):\n"
        "    confidential = case.pose()\n    return confidential[0, 3]\n"
    )
    write(tmp_path / "hw", {"assignment.yaml": spec, "own.py": task, "solution.py": SOLUTION})
    files = publish_files(load_assignment(tmp_path / "hw"))
    for name, content in unpacked(files):
        for secret in (b"Tx(l2) Ty(0.11)", b"confidential", b"L1 * cos(a)", b"top-secret-seed"):
            assert secret not in content, name
    again = "-m", "grader", "publish", "hw", "-o", "out"
    assert python(tmp_path, *again, KINEGRADE_SEED="top-secret-seed").returncode == 0
    assert {name: (tmp_path / "out" / name).read_bytes() for name in files} == files


def test_the_instructors_text_stays_text(tmp_path):
    quoted = json.dumps(AWKWARD, ensure_ascii=False)
    statement = json.dumps("<b onclick=x>b</b> `a<b` $a<b$ ![plan](plan.png)")
    spec = SPEC.replace("Two links", quoted).replace(
        "    space:", f"    title: {quoted}\n    space:"
    )
    spec = spec.replace("position}", f"position, title: {quoted}, statement: {statement}}}")
    files = rendered(tmp_path, spec, **{"plan.png": b"picture"})
    module = ast.parse(files["solution.py"])
    assert ast.get_docstring(module).startswith(AWKWARD)
    assert AWKWARD in " ".join(ast.get_docstring(module.body[2]).split())
    cells = [c.source for c in cells_of(files["solution.ipynb"]) if c.cell_type == "markdown"]
    for text in (files["README.md"], cells[0]):
        heading = ElementTree.fromstring(MarkdownIt().render(text).splitlines()[0])
        assert (heading.text, len(heading)) == (AWKWARD, 0)
    assert "&lt;b onclick=x>b&lt;/b> `a<b` $a<b$ <img " in cells[-2]
    assert "data:image/png;base64,cGljdHVyZQ==" in cells[-2]
    assert "<script>" not in files["handout.html"] + "".join(cells)
    workflow = ".github/workflows/practice.yml"
    assert files[workflow].encode() == bundle_files()[workflow]


@pytest.mark.parametrize("text", ['"', '""""', "\\", '\\"', 'a"""b', "\0\r\u202e", "\\N{x}"])
def test_any_text_survives_a_docstring(text):
    assert ast.literal_eval(f'"""{docstring(text)}"""') == text


def test_a_hebrew_statement_runs_right_to_left_in_the_notebook(tmp_path):
    files = rendered(tmp_path, f"{SPEC}statement: מצאו את המיקום $p(q)$\n")
    assert '<div dir="rtl">\n\nמצאו' in cells_of(files["solution.ipynb"])[0].source


@pytest.mark.parametrize("glob", ["arm.py", "hw1_*.py", "*.py", "*", "lab?.py", "[ab]*.py"])
def test_the_starters_name_fits_the_submission(glob):
    assert fnmatchcase(f"{starter_stem(glob)}.py", glob)


def test_a_urdf_exercise_gets_a_robot_of_one_link(tmp_path):
    spec = SPEC.split("exercises:")[0] + "exercises: [{file: arm.urdf, task: write_urdf}]\n"
    files = rendered(tmp_path, spec)
    assert [child.tag for child in ElementTree.fromstring(files["arm.urdf"])] == ["link"]
    assert "solution.py" not in files
    assert cells_of(files["solution.ipynb"])[-1].source == 'check("arm.urdf")'


def test_overrides_replace_extend_and_add(tmp_path):
    own = {
        "README.md.j2": '{% include "default/README.md.j2" %}Due in září.'.encode("utf-16"),
        "stub.py.j2": "def {{ stub.name }}({{ stub.parameters }}):\n    pass\n",
        "notes/page.html.j2": "{{ '<' }}{{ assignment.id }}",
        "requirements.txt": "{{ kept }}",
        ".DS_Store": "litter",
    }
    write(tmp_path / "student_template", own)
    files = rendered(tmp_path, f"{SPEC}provided: [lib/tools.py]\n", **{"lib/tools.py": "A = 1"})
    assert files["README.md"] == bundle_files()["README.md"].decode() + "Due in září."
    assert "def tip(q: np.ndarray):\n    pass" in files["solution.py"]
    assert cells_of(files["solution.ipynb"])[-2].source.endswith("    pass")
    assert files["notes/page.html"] == "&lt;two-links"
    assert (files["requirements.txt"], files["lib/tools.py"]) == ("{{ kept }}", "A = 1")
    assert ".DS_Store" not in files


def test_a_handout_template_of_the_first_release_keeps_its_names(tmp_path):
    template = (
        "{{ direction }} {{ direction_of('a') }} {{ total }} {{ timeout }} {{ banned_examples }}"
        "{% for section in sections %}|{{ section.points }} {{ section.facts.name }} "
        "{{ with_code(section.facts.returns.text) }} "
        "{{ with_code(section.facts.returns.conventions | join(' ')) }}{% endfor %}"
    )
    write(tmp_path, {"student_template/handout.html.j2": template})
    head, tip, _ = rendered(tmp_path)["handout.html"].split("|")
    assert head.startswith("ltr ltr 3 points 5 roboticstoolbox, ")
    assert tip.startswith("1 point tip the tool point")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("README.md.j2", "one\n{% if %}", r"README\.md\.j2:2: Expected an expression"),
        ("handout.html.j2", "\n\n{{ dew }}", r"handout\.html\.j2:3: 'dew' is undefined"),
        ("a.j2", '{% include "b" %}', r'a\.j2:1: there is no template "b"'),
        ("solution.py", SOLUTION, "a copy of your solution"),
        ("readme.MD", "x", 'has a "readme.MD" of its own'),
    ],
)
def test_a_bad_override_is_named(tmp_path, name, content, message):
    write(tmp_path, {f"student_template/{name}": content, "solution.py": SOLUTION})
    with pytest.raises(InputError, match=message):
        rendered(tmp_path)


def test_a_provided_file_cannot_silently_replace_one_of_the_bundles(tmp_path):
    with pytest.raises(InputError, match=r'has a "README\.md" of its own'):
        rendered(tmp_path, f"{SPEC}provided: [README.md]\n", **{"README.md": "x"})
