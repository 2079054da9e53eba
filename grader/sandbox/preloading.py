"""Which libraries the warm parent should import for a submission, once for the whole class.

The parent is not confined, so a submission can only pick from our list and the assignment's.
"""

import re

from grader.sandbox.runtime.imports import is_banned
from grader.sandbox.wire import LoadPlan

# By the word that gives them away.
_LIGHT = {"random": "numpy.random", "typing": "numpy.typing", "testing": "numpy.testing"}
_HEAVY = (
    *("sympy", "sympy.physics.mechanics", "mpmath", "pandas", "IPython.display"),
    *("scipy", "scipy.linalg", "scipy.optimize", "scipy.spatial.transform", "scipy.integrate"),
    *("matplotlib", "matplotlib.pyplot", "matplotlib.animation", "mpl_toolkits.mplot3d"),
)
_IMPORT_LINE = re.compile(r"^[ \t]*(?:import|from) [^\n#]*", re.MULTILINE)


def libraries_to_preload(plan: LoadPlan) -> tuple[list[str], list[str]]:
    """Those that hardly slow a fork, and those that do."""
    helpers = {name: data for name, data in plan["files"].items() if name.endswith(".py")}
    helpers.pop(plan["entry"], None)
    text = "\n".join([*(source for _, source in plan["cells"]), plan["adapter"] or ""])
    words = _imported_words(text)
    words.update(word for call, _ in plan["calls"].values() for word in re.findall(r"\w+", call))
    if "pylab" in text:
        words |= {"matplotlib", "pyplot"}
    # A test script that lies beside the work is never imported.
    for name, data in helpers.items():
        if not words.isdisjoint(name.removesuffix(".py").split("/")):
            words |= _imported_words(data.decode("utf-8", "replace"))
    own = {part for name in helpers for part in name.removesuffix(".py").split("/")}
    allow, forbid = plan["allow_imports"], plan["forbid_imports"]
    heavy = [
        name
        for name in (*_HEAVY, *allow)
        if words.issuperset(name.split("."))
        and name.partition(".")[0] not in own | {"numpy", "grader", "reference"}
        and not is_banned(name, allow, forbid)
    ]
    light = [name for word, name in _LIGHT.items() if word in words or f"np.{word}" in text]
    return light, heavy


def _imported_words(source: str) -> set[str]:
    return set(re.findall(r"\w+", " ".join(_IMPORT_LINE.findall(source))))
