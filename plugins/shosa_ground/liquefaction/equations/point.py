"""What every rule is given at one test, and how it hands back its working."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from shosa.sitedata import SoilClass

# Takes a symbol and its formula, and returns the value to carry on with: a float, or a quantity on the sheet.
Step: TypeAlias = Callable[[str, Any], Any]


class Point(NamedTuple):
    """One test. `test_stress` is σ'_v when it was made. `d50` is None where the soil is known to be no gravel."""

    soil: SoilClass
    depth: Any
    n_value: Any
    total_stress: Any
    effective_stress: Any
    test_stress: Any
    fines_content: Any
    d50: Any


def safety_factor(resistance: Any, load: Any) -> Any:
    """F_L = R/L."""
    return resistance / load
