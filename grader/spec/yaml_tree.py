from grader.files.yaml_tree import read_yaml

__all__ = ["read_yaml"]
