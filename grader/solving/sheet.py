"""answers.txt: numbers, closed forms, or else matrix products that walk the chain."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from grader.compare.display import grid, in_units, unpadded
from grader.model.arrays import Array
from grader.model.units import SI
from grader.solving import formulas
from grader.solving.entries.on_paper import right_letters
from grader.solving.formulas import Matrix, NoClosedForm
from grader.solving.problem import Problem
from grader.tasks.arguments import powers_of_arguments
from grader.wording.characters import one_line
from reference.chain import Step
from reference.expression_syntax import Node, show
from reference.transforms import skew

_WIDTH = 80  # of a matrix on one line
_ENOUGH_DECIMALS = 8


def _written(name: str, cells: Sequence[Sequence[str]]) -> str:
    if len(cells) == 1 == len(cells[0]):
        return f"{name} = {cells[0][0]}"
    rows = [", ".join(row) for row in cells]
    gap = " " if sum(map(len, rows)) < _WIDTH else "\n" + " " * (len(name) + 4)
    return f"{name} = [{f';{gap}'.join(rows)}]"


def _numbers(problem: Problem) -> str:
    name, returns, cases = problem.exercise.name, problem.question.returns, problem.question.cases
    if returns.meaning == "choice":
        return f"{name} = {', '.join(right_letters(problem))}"
    answer = in_units(np.asarray(unpadded(cases.raw[0], cases.shapes[0])), returns)
    decimals = _ENOUGH_DECIMALS if problem.exercise.digits is None else problem.exercise.digits
    if answer.ndim == 3:
        return f"{name} = {(answer.round(decimals) + 0.0).tolist()}"
    if not answer.size:
        return f"{name} = []"
    rows = grid(answer.reshape(-1, answer.shape[-1] if answer.ndim else 1), returns, decimals)
    return _written(name, [[cell.strip("'").replace(" ", "_") for cell in row] for row in rows])


def _factors(problem: Problem) -> dict[str, float]:
    """For each symbol, the student's number over the one in metres and radians."""
    factors: dict[str, float] = {}
    for name, powers in powers_of_arguments(problem.exercise.task, problem.setup).items():
        names = problem.arm.joints if name == "q" else [s[1] for s in problem.components(name)]
        scales = powers.factors(problem.setup.units)
        if np.size(scales) in (1, len(names)):
            factors |= zip(names, np.broadcast_to(scales, len(names)).tolist(), strict=True)
    return factors


def _of_own_symbols(node: Node, factors: Mapping[str, float]) -> Node:
    symbols = {
        formulas.name(name): ("/", formulas.name(name), formulas.number(factor))
        for name, factor in factors.items()
        if factor != 1
    }
    return formulas.replaced(node, symbols)


def _in_own_units(problem: Problem, matrix: Matrix) -> Matrix:
    """A formula in lengths alone holds in any unit. One with numbers in it is converted."""
    if problem.setup.units == SI:
        return matrix
    factors, values, count = _factors(problem), problem.values, len(problem.cases)
    shape, scale = (len(matrix), len(matrix[0])), np.asarray(problem.question.returns.scale)
    scale = np.broadcast_to(scale.reshape(-1, 1) if shape[1] == 1 else scale, shape)
    own = {name: value * factors.get(name, 1) for name, value in values.items()}
    converted = [
        [
            formulas.product([formulas.number(k), _of_own_symbols(entry, factors)])
            for entry, k in zip(row, ks, strict=True)
        ]
        for row, ks in zip(matrix, scale.tolist(), strict=True)
    ]
    holds = np.isclose(
        formulas.evaluated(matrix, own, count), formulas.evaluated(converted, own, count)
    )
    return [
        [(matrix if holds[:, i, j].all() else converted)[i][j] for j in range(shape[1])]
        for i in range(shape[0])
    ]


def _cells(values: Array) -> str:
    rows = np.atleast_2d(values).tolist()
    return "[" + "; ".join(", ".join(f"{x + 0.0:.12g}" for x in row) for row in rows) + "]"


def _step_matrix(problem: Problem, step: Step) -> Matrix:
    amount, axis = problem.arm.amount(step), np.array(step.axis)
    if problem.setup.units != SI:
        factor = 1 if step.rotation else problem.setup.units.per_metre
        amount = formulas.product(
            [formulas.number(factor), _of_own_symbols(amount, _factors(problem))]
        )
    parts = np.zeros((4, 4, 4))  # the factors of 1, the cosine, the sine and the amount itself
    parts[0] = np.eye(4)
    if step.rotation:
        along = np.outer(axis, axis)
        parts[:3, :3, :3] = along, np.eye(3) - along, skew(axis)
    else:
        parts[3, :3, 3] = axis
    waves = [formulas.ONE, ("cos", amount), ("sin", amount), amount]
    weights = np.moveaxis(parts, 0, -1).round(12).tolist()
    rows = [[list(map(formulas.number, entry)) for entry in row] for row in weights]
    return [formulas.entries_of(formulas.times(row, waves)) for row in rows]


class _Sheet:
    def __init__(self, problems: Sequence[Problem]) -> None:
        self._answers = {problem.exercise.name.lower() for problem in problems}
        self._robots = list(
            dict.fromkeys((p.setup.robot, p.setup.units) for p in problems if p.has_arm)
        )
        self._helpers: set[str] = set()

    def _helper(self, name: str, text: str) -> Iterator[str]:
        if name not in self._helpers:
            self._helpers.add(name)
            yield text

    def _closed_form(self, problem: Problem, matrix: Matrix) -> Iterator[str]:
        notation, name = problem.notation, problem.exercise.name
        matrix = _in_own_units(problem, matrix)
        if problem.question.returns.meaning == "conditions":
            conditions = (f"{show(notation.with_short_forms(node))} = 0" for [node] in matrix)
            yield f"{name} = {' or '.join(conditions)}"
            return
        write = notation.with_short_forms
        if len(self._robots) == 1 and not self._answers & notation.brackets.keys():
            write, defined = notation.shortened, notation.definitions(formulas.entries_of(matrix))
            for letter in notation.brackets.keys() & defined.keys():
                yield from self._helper(letter, f"{letter} = {show(defined[letter])}")
        yield _written(name, [[show(write(entry)) for entry in row] for row in matrix])

    def _walked(self, problem: Problem, recipe: str) -> Iterator[str]:
        """`$pose` and `$jacobian` in the recipe become products of the steps' matrices."""
        steps, rows = problem.arm.robot.steps, problem.setup.rows
        stem = "arm" + "x" * self._robots.index((problem.spec, problem.setup.units))
        frames = [f"{stem}frame{k}" for k in range(len(steps) + 1)]
        yield from self._helper(frames[0], f"{frames[0]} = {_cells(np.eye(4))}")
        for place, step in enumerate(steps):
            cells = [list(map(show, row)) for row in _step_matrix(problem, step)]
            line = _written(frames[place + 1], cells).replace("= ", f"= {frames[place]} * ", 1)
            yield from self._helper(frames[place + 1], line)
        tool, kind, jacobian = frames[-1], problem.setup.jacobian_kind, ""
        if "$jacobian" in recipe:
            if kind == "analytic":
                raise NoClosedForm
            jacobian = f"{stem}{kind}"
            yield from self._helper(jacobian, f"{jacobian} = " + _columns(problem, frames))
            jacobian = f"({_cells(np.eye(6)[rows])} * {jacobian})"
        replaced = {"$pose": tool, "$jacobian": jacobian}
        yield f"{problem.exercise.name} = " + re.sub(r"\$\w+", lambda m: replaced[m[0]], recipe)

    def lines(self, problem: Problem) -> Iterator[str]:
        entry = problem.entry
        if not problem.exercise.args:
            yield _numbers(problem)
        elif problem.formula is not None:
            yield from self._closed_form(problem, problem.formula)
        elif entry is None or not entry.on_sheet:
            raise NoClosedForm
        else:
            recipe = entry.on_sheet if isinstance(entry.on_sheet, str) else entry.on_sheet(problem)
            yield from (
                self._walked(problem, recipe)
                if "$" in recipe
                else [f"{problem.exercise.name} = {recipe}"]
            )


def _columns(problem: Problem, frames: Sequence[str]) -> str:
    """The six rows of J, as a sum with one term for each moving step."""
    robot, kind, terms = problem.arm.robot, problem.setup.jacobian_kind, []
    for place, step in enumerate(robot.steps):
        if not step.joints:
            continue
        own, origin = f"{frames[place]}(1:3, 1:3)", f"{frames[place]}(1:3, 4)"
        turned = f"{frames[-1]}(1:3, 1:3)' * {own}" if kind == "body" else own
        lever = f"(-{origin})" if kind == "space" else f"({frames[-1]}(1:3, 4) - {origin})"
        axis, rates = f"{turned} * {_cells(np.array(step.axis)[:, None])}", np.zeros(robot.dof)
        for joint, rate in step.joints:
            rates[joint] = rate
        swept = f"{turned} * {_cells(skew(np.array(step.axis)))} * {own}' * {lever}"
        column = f"[{swept}; {axis}]" if step.rotation else f"[{axis}; 0; 0; 0]"
        terms.append(f"{column} * {_cells(rates)}")
    return " +\n    ".join(terms)


def sheet_text(title: str, problems: Sequence[Problem]) -> str:
    """An answer that has no formula is left blank."""
    sheet, lines = _Sheet(problems), [f"# {one_line(title)}"]
    for problem in problems:
        lines += ["", f"# {one_line(problem.exercise.title)}"]
        try:
            for line in sheet.lines(problem):
                lines.append(line)
        except NoClosedForm:
            lines.append(f"{problem.exercise.name} =")
    return "\n".join(lines) + "\n"
