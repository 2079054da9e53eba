"""The working and the code of every built-in task: one `Entry` each, by the task's name."""

from grader.solving.entries import (
    dynamics,
    forward,
    inverse,
    jacobians,
    manipulability,
    mobility,
    on_paper,
    rotations,
    singularities,
    statics,
    trajectories,
    transforms,
)
from grader.solving.problem import Entry

_TOPICS = (
    on_paper,
    dynamics,
    rotations,
    trajectories,
    transforms,
    mobility,
    forward,
    inverse,
    jacobians,
    singularities,
    manipulability,
    statics,
)

ENTRIES: dict[str, Entry] = {
    name: entry for topic in _TOPICS for name, entry in topic.ENTRIES.items()
}
