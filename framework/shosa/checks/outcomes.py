"""What a check raises when it can give no answer. What it had written stays on the sheet."""

from shosa.base.text import Wording


class Unanswered(Exception):
    def __init__(self, reason: Wording) -> None:
        super().__init__(reason)
        self.reason = reason


class OutOfScope(Unanswered):
    """The method does not apply to these inputs. The verdict is `out_of_scope`."""


class NotConverged(Unanswered):
    """A numerical method found no answer. The verdict is `error`."""
