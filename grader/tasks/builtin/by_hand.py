"""The task whose answers a person marks."""

from grader.model.key import Returns
from grader.tasks.api import task
from grader.tasks.case import Case
from grader.wording.messages import message


@task(
    returns=Returns(
        text=message("your working, as text, a PDF or photographs"), meaning="integers"
    ),
    needs="nothing",
    takes_q=False,
    takes_params=False,
    robot_mistakes=False,
    by_hand=True,
)
def manual(case: Case) -> int:
    """Written work that a person marks, by the exercise's `rubric`."""
    return 0  # a Key needs one case for each exercise; no answer is ever compared with it
