"""URDF files as robots. They may come from anyone: meshes and other files are never opened."""

from __future__ import annotations

import os
from dataclasses import dataclass

from reference.robot import Robot
from reference.urdf_parser import MAX_LINKS, load_tree, parse_tree
from reference.urdf_tree import Mimic, UrdfJoint, UrdfLink, UrdfTree

__all__ = ["MAX_LINKS", "Mimic", "UrdfJoint", "UrdfLink", "UrdfModel", "load_urdf", "parse_urdf"]


@dataclass(frozen=True)
class UrdfModel(UrdfTree):
    """A URDF's tree of links and joints, and the serial robots within it."""

    def robot(self, tip: str | None = None, root: str | None = None) -> Robot:
        """The chain from `root` to `tip`. Joints off that chain are held at zero."""
        steps, names, limits, masses = self.chain(tip, root)
        return Robot(steps, names, limits, inertias=masses)


def load_urdf(path: str | os.PathLike[str]) -> UrdfModel:
    """Read the URDF file at `path`."""
    return UrdfModel(**vars(load_tree(path)))


def parse_urdf(data: bytes | str, name: str = "the URDF") -> UrdfModel:
    """Read the content of a URDF file. An error starts with `name` and the line."""
    return UrdfModel(**vars(parse_tree(data, name)))
