import os
import sys

if __name__ == "__main__":
    # `python -m` puts the working folder first, where a reference.py would stand in for ours.
    if sys.path[0] == os.getcwd() != os.path.dirname(os.path.dirname(__file__)):
        del sys.path[0]
    from grader.cli import main

    main()
