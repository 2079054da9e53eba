"""Textbook drawings of robots and mechanisms, as standalone SVG."""

from grader.figures.mechanism import mechanism_figure
from grader.figures.robot import robot_figure

__all__ = ["mechanism_figure", "robot_figure"]
