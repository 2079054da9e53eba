"""Answers that deserve no name and no line: noise, stubs and right ones."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

from benchmarks.mutants.mutant import Mutant, Mutation
from benchmarks.mutants.subjects import MAIN, Subject

# What stands in for the function. `right` is its right answer, and `noise` has the same shape.
BODIES = {
    "random numbers": "noise",
    "a right answer plus noise": "numpy.array(solved(*arguments), dtype=float) + 0.05 * noise",
    "a constant": "numpy.random.default_rng({seed}).uniform(-1, 1, shape)",
    "zeros": "numpy.zeros(shape)",
}
# The noise depends on the arguments alone, so that a second call gives the same.
WRAPPER = """

def {name}(*arguments, solved={name}):
    import zlib

    import numpy

    shape = numpy.shape(numpy.array(solved(*arguments), dtype=float))
    seed = zlib.crc32(repr(arguments).encode()) + {seed}
    noise = numpy.random.default_rng(seed).uniform(-1, 1, shape)
    return {body}
"""
STUBS = {"a stub that passes": "pass", "a stub that raises": "raise NotImplementedError"}
RIGHT = "a right answer"


def controls_of(subject: Subject, seed: str) -> Iterator[Mutant]:
    """One of each kind, in a drawn order, each for a drawn exercise."""
    random = Random(f"{seed} {subject.name}")
    if not subject.functions:
        yield Mutant(subject, next(iter(subject.tasks)), [])
        return
    kinds = [*BODIES, *STUBS, RIGHT]
    end = len(subject.files[MAIN])
    for kind in random.sample(kinds, len(kinds)):
        name, number = random.choice(subject.functions), random.randrange(10**6)
        if kind == RIGHT:
            yield Mutant(subject, name, [])
            continue
        if kind in STUBS:
            text = f"\n\ndef {name}(*arguments):\n    {STUBS[kind]}\n"
        else:
            text = WRAPPER.format(name=name, seed=number, body=BODIES[kind].format(seed=number))
        added = Mutation(kind=kind, file=MAIN, start=end, end=end, text=text, lines=())
        yield Mutant(subject, name, [added])
