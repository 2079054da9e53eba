"""Answers that take no kinematics earn nothing."""

import random

import numpy as np
import pytest

from tests.assignments.course import IDS, WITH_CODE, key, results, solution


def stub(right, practice):
    def unwritten(*arguments):
        raise NotImplementedError

    return unwritten


def filled_with(value):
    def cheat(right, practice):
        shape = max((np.shape(right(*arguments)) for arguments in practice), key=np.prod)
        return lambda *arguments: np.full(shape, value)

    return cheat


def constant(right, practice):
    answer = right(*practice[0])
    return lambda *arguments: answer


def coin_flips(right, practice):
    answers, coin = [right(*arguments) for arguments in practice], random.Random(0)
    return lambda *arguments: coin.choice(answers)


def table(right, practice):
    def label(arguments):
        return repr([a.tolist() if isinstance(a, np.ndarray) else a for a in arguments])

    answers = {label(arguments): right(*arguments) for arguments in practice}
    return lambda *arguments: answers.get(label(arguments), answers[label(practice[0])])


BLIND = {"stub": stub, "zeros": filled_with(0.0), "nan": filled_with(np.nan)}
COPIED = {"constant": constant, "coin-flips": coin_flips, "table": table}


@pytest.mark.parametrize("cheat", [*BLIND, *COPIED])
@pytest.mark.parametrize("name", WITH_CODE)
def test_it_earns_nothing(name, cheat):
    right, make = solution(name), (BLIND | COPIED)[cheat]
    # An answer that never varies is in no practice case, so there is nothing to copy.
    functions = {
        e.question.name: make(right[e.question.name], e.practice_call.cases)
        for e in key(name).exercises
        if e.question.name in right and not (e.question.secret and cheat in COPIED)
    }
    if cheat == "table":  # for this task, a table of the ten joint types is the solution
        functions.pop("joint_freedoms", None)
    graded = results(name, functions, files={})
    assert {e.name: e.score for e in graded.values() if e.score} == {}
    if cheat != "stub":
        assert all(graded[function].status != "missing" for function in functions)


def test_only_counts_by_hand_never_vary():
    coded = [key(name)[function] for name in IDS for function in key(name).workspace.functions]
    secret = [e.question for e in coded if e.question.secret]
    assert secret
    assert all(
        not question.arguments and question.returns.meaning == "integers" for question in secret
    )
