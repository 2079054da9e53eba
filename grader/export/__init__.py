"""Autograders for CI systems and hosted platforms.

`layouts` makes an autograder's files. On the platform, its `autograder.py` installs kinegrade and
starts `run`, which grades one submission (`hosted`) or a class (`ci`).
"""

PLATFORMS = ("github", "gitlab", "gradescope", "classroom50", "prairielearn")
