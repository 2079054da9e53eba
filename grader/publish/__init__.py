"""What students receive: the handout, the starter code and the means to check it."""

from grader.publish.bundle import practice_key_bytes, publish_files
from grader.publish.writing import publish

__all__ = ["practice_key_bytes", "publish", "publish_files"]
