"""The built-in tasks: whatever the modules below declare with `@task`."""

from grader.tasks.api import Task, tasks_in
from grader.tasks.builtin import (
    forward,
    inverse,
    inverse_velocity,
    jacobians,
    manipulability,
    mobility,
    singularities,
    statics,
    subspaces,
    transforms,
    workspace,
)

_TOPICS = {
    "Transforms": transforms,
    "Mobility": mobility,
    "Forward kinematics and URDF": forward,
    "Workspace": workspace,
    "Inverse kinematics": inverse,
    "Jacobians": jacobians,
    "Inverse velocity": inverse_velocity,
    "Singularities": singularities,
    "Null spaces": subspaces,
    "Manipulability": manipulability,
    "Statics": statics,
}

BY_TOPIC: dict[str, dict[str, Task]] = {
    topic: tasks_in(vars(module)) for topic, module in _TOPICS.items()
}
TASKS: dict[str, Task] = {name: task for tasks in BY_TOPIC.values() for name, task in tasks.items()}
