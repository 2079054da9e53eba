"""One way of making one named mistake."""

from msgspec import Struct, field

from grader.wording.messages import Text


class Mistake(Struct, frozen=True):
    id: str = field(name="mistake")
    symptom: Text  # a whole message, or plain words that complete "It behaves as if ..."
    rarity: float = 1.0  # orders explanations of the same length; a common mistake has 1
