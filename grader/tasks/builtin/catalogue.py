"""The built-in tasks: whatever the modules below declare with `@task`."""

from dataclasses import replace

from grader.tasks.api import Task, tasks_in
from grader.tasks.builtin import (
    by_hand,
    dynamics,
    euler,
    forward,
    inverse,
    inverse_velocity,
    jacobians,
    links,
    manipulability,
    mobility,
    on_paper,
    polynomials,
    pose_paths,
    quaternions,
    singularities,
    statics,
    subspaces,
    transforms,
    trapezoids,
    workspace,
)
from grader.tasks.builtin.dimensions import DIMENSIONS

_TOPICS = {
    "Transforms": [transforms],
    "Quaternions and Euler angles": [quaternions, euler],
    "Mobility": [mobility],
    "Forward kinematics and URDF": [forward, links],
    "Workspace": [workspace],
    "Inverse kinematics": [inverse],
    "Jacobians": [jacobians],
    "Inverse velocity": [inverse_velocity],
    "Singularities": [singularities],
    "Null spaces": [subspaces],
    "Manipulability": [manipulability],
    "Statics": [statics],
    "Dynamics": [dynamics],
    "Trajectories": [polynomials, trapezoids, pose_paths],
    "On paper": [on_paper],
    "Marked by a person": [by_hand],
}

BY_TOPIC: dict[str, dict[str, Task]] = {
    topic: {
        name: replace(task, dimensions=DIMENSIONS.get(name, {}))
        for module in modules
        for name, task in tasks_in(vars(module)).items()
    }
    for topic, modules in _TOPICS.items()
}
TASKS: dict[str, Task] = {name: task for tasks in BY_TOPIC.values() for name, task in tasks.items()}
