"""What the staff must be told about a student, and what keeps a grade blank meanwhile."""

from typing import NamedTuple


class Concern(NamedTuple):
    """A line of "To look at"."""

    kind: str  # a word or two, such as "timeout"
    text: str


class Hold(NamedTuple):
    """Keeps a total blank in every output, until it is settled or the overrides give a total."""

    reason: str
    remedy: str  # the one line that would settle it

    @property
    def concern(self) -> Concern:
        return Concern("held", f"{self.reason} {self.remedy}")
