"""What runs beside the student's code. Nothing here is trusted by the grader.

No module here may import from `grader` lazily: the package is out of reach by then.
"""
