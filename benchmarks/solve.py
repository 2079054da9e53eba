"""The CPU time of `kinegrade solve` over that of `kinegrade validate`.

python benchmarks/solve.py [ASSIGNMENT ...]     by default, the whole shipped course
"""

import resource
import subprocess
import sys
import tempfile

from grader.spec import shipped_ids


def cpu_seconds(*arguments: str) -> float:
    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = spent()
    subprocess.run([sys.executable, "-m", "grader", *arguments], check=True, capture_output=True)
    return spent() - before


def main() -> None:
    for name in sys.argv[1:] or shipped_ids():
        with tempfile.TemporaryDirectory() as out:
            solving = cpu_seconds("solve", name, "-o", out, "--student", "s1")
        validating = cpu_seconds("validate", name)
        print(f"{name:22} {solving:5.1f} s / {validating:5.1f} s = {solving / validating:.1f}")


if __name__ == "__main__":
    main()
