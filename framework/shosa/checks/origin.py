"""Where an input came from, when another check gave it."""

from dataclasses import dataclass

from shosa.checks.inputs import InputModel
from shosa.checks.results import CheckResult


@dataclass(frozen=True)
class Origin:
    """An input typed as `{ result = "ID.VALUE" }`: the value's `name`, and the `result` and `inputs` of its check.

    One number cannot carry the criteria and the uncertainty that go with it. A check reads those here.
    """

    name: str
    result: CheckResult
    inputs: InputModel
