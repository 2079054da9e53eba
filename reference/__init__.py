"""Batched robot kinematics in numpy, one topic a module."""

from reference.errors import ModelError
from reference.robot import Robot

__all__ = ["ModelError", "Robot"]
