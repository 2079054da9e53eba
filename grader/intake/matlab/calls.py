"""An exercise's `call`, as the MATLAB function that makes it."""

from grader.intake.matlab.outline import MatlabFile
from grader.intake.matlab.tokens import equals_sign, statements_of, targets
from grader.model.answers import CallExpression, Workspace

_ANSWER = "kinegrade_answer"


def call_function(name: str, expression: CallExpression) -> str:
    """The answer is the value of the last statement, or the last output that it names.

    >>> print(call_function("f", CallExpression("[~, T] = Arm().fk(q)", ("q",))))
    function kinegrade_answer = f(q)
    [~, T] = Arm().fk(q);
    kinegrade_answer = T;
    end
    """
    call, parameters = expression.text, expression.parameters
    last = (statements_of(call) or statements_of("[]"))[-1]
    body = f"{call[: last[0].start]}{_ANSWER} = {call[last[0].start : last[-1].end]};"
    if equals_sign(last) and targets(last):
        body = f"{call[: last[-1].end]};\n{_ANSWER} = {targets(last)[-1]};"
    return f"function {_ANSWER} = {name}({', '.join(parameters)})\n{body}\nend"


def with_arguments(call: str, arguments: dict[str, str]) -> str:
    """The call as a student can paste it."""
    tokens = [token for each in statements_of(call) for token in each if token.kind == "name"]
    given = []
    for name, text in arguments.items():
        if any(token.text == name for token in tokens):
            given.append(f"{name} = {text}; ")
    return "".join(given) + call.strip()


def wanted_names(workspace: Workspace) -> list[str]:
    """What the exercises call: their own names, or those in their `call`."""
    names: list[str] = []
    for exercise in workspace.functions:
        if call := workspace.calls.get(exercise):
            names += sorted(MatlabFile("", call_function("f", call)).main.names)
        else:
            names.append(exercise)
    return list(dict.fromkeys(names))
