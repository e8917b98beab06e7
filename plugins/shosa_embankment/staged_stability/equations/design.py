"""The fill as it is judged: its searches, its probabilities and its criteria."""

from dataclasses import dataclass, replace
from functools import cached_property

from shosa.checks import Work
from shosa.mechanics.slices import Assessment, Reliability, SearchResult, Slip, assess
from shosa_embankment.filling.model.loading import State
from shosa_embankment.filling.model.section import Embankment
from shosa_embankment.filling.model.treatment import Treatment
from shosa_embankment.staged_stability.equations.crack import other_crack, rankine_depth
from shosa_embankment.staged_stability.inputs import StagedStabilityInputs

# The samples only check FORM, and the search for each wait repeats them.
_DEFAULT_RELIABILITY = Reliability(method="form", samples=2000)


@dataclass(frozen=True)
class StageResult:
    """One stage as it is placed. `met` is None without criteria."""

    state: State
    slip: Slip
    assessment: Assessment | None
    met: bool | None


@dataclass(frozen=True)
class Design:
    """The fill with the strengths and the criteria by which it is judged."""

    inputs: StagedStabilityInputs
    embankment: Embankment
    treatment: Treatment
    work: Work

    @property
    def has_criteria(self) -> bool:
        """Whether anything is required of a stage."""
        return self.inputs.required_safety_factor is not None or self.inputs.target_failure_probability is not None

    def search(self, state: State) -> SearchResult:
        """The search among circles at one moment."""
        return self.embankment.search(self.embankment.model(state, self.treatment))

    @cached_property
    def otherwise_cracked(self) -> "Design | None":
        """The same fill with Rankine's crack, where that must meet the criteria too."""
        inputs = self.inputs
        cohesion, friction = inputs.fill_cohesion.mean, inputs.fill_friction_angle.mean
        # With no strength given, a cracked fill is Matsuo & Kuroda's model, and nothing says how it would crack.
        if not self.has_criteria or cohesion == friction == 0:
            return None
        rankine = rankine_depth(cohesion, friction, inputs.fill_unit_weight.mean)
        depth = other_crack(inputs.crack_depth, rankine, inputs.stages[-1].height)
        if depth is None:
            return None
        cracked = inputs.model_copy(update={"crack_depth": depth})
        return replace(self, inputs=cracked, embankment=Embankment(cracked))

    def assess(self, found: SearchResult) -> Assessment:
        """The chance that any circle of the section fails."""
        return assess(found.critical.model, found, self.inputs.reliability or _DEFAULT_RELIABILITY, work=self.work)

    def passes(self, state: State) -> bool:
        """Whether the fill meets every criterion at one moment."""
        found, target = self.search(state), self.inputs.target_failure_probability
        if found.critical.factor < (self.inputs.required_safety_factor or 0):
            return False
        if target is not None and not self.assess(found).meets(target):
            return False
        return self.otherwise_cracked is None or self.otherwise_cracked.passes(state)
