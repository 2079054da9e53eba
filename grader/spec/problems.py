from grader.files.problems import Place

__all__ = ["Place"]
