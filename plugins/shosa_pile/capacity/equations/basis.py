"""What is asked of the piles."""

from dataclasses import dataclass
from functools import cached_property

from shosa.checks.formula import normal_quantile
from shosa_pile.capacity.equations import formats
from shosa_pile.capacity.equations.updating import Updating
from shosa_pile.capacity.inputs.model import CapacityInputs
from shosa_pile.rules.equations import Formula, Rule

# That of driven end-bearing piles, to which equation 2.2.a refers.
_THESIS_INDEX = 2.0


@dataclass(frozen=True)
class DesignBasis:
    """What all the piles of a check share. `source` is the rule that gives `formula`.

    `ground_widening` is the factor on the error of the ground that the site's own validation calls for.
    """

    inputs: CapacityInputs
    rule: Rule
    source: Rule
    formula: Formula
    updating: Updating | None
    ground_widening: float = 1.0

    @cached_property
    def mean_formula(self) -> Formula:
        """That of R_c."""
        return self.inputs.with_rock(self.formula.by_mean_coefficients())

    @property
    def needs_bearing_stratum(self) -> bool:
        favoured = self.rule.favours_end_bearing or self.source.favours_end_bearing
        return self.inputs.support == "end_bearing" and favoured

    @property
    def target_index(self) -> float | None:
        probability = self.inputs.target_failure_probability
        return self.inputs.target_reliability_index if probability is None else -normal_quantile(probability)

    @property
    def design_index(self) -> float:
        """The target, or the thesis's index where none is given."""
        return self.target_index or _THESIS_INDEX


@dataclass(frozen=True)
class Demand:
    """A pile as the project file asks for it. With no `length`, the shortest that passes is wanted."""

    name: str
    diameter: float
    length: float | None
    load: float | None
    variable_load: float = 0.0
    station: float | None = None

    @property
    def total_load(self) -> float | None:
        return None if self.load is None else float(formats.total_load(self.load, self.variable_load))
