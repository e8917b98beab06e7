"""The units and the rows of a value that changes with time."""

from typing import Annotated, TypeAlias

from shosa.checks import InputModel, Unit

Days: TypeAlias = Annotated[float, Unit("day")]
RainRate: TypeAlias = Annotated[float, Unit("m/s")]
Rows: TypeAlias = tuple[tuple[float, float], ...]

DAY = 86_400.0
# In m/s: 3,600 mm in an hour. A bare number above it was meant in another unit.
HEAVIEST_RAIN = 1e-3
MOST_ROWS = 20_000


class Recorded(InputModel):
    """Values that come from a file."""

    def rows(self) -> Rows:
        """Of time in days and value."""
        raise NotImplementedError
