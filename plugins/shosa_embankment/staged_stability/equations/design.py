"""The fill as it is judged: its searches, its probabilities and its criteria."""

from dataclasses import dataclass

from shosa.checks import Work
from shosa.mechanics.slices import Assessment, Reliability, SearchResult, Slip, assess
from shosa_embankment.filling.model.loading import State
from shosa_embankment.filling.model.section import Embankment
from shosa_embankment.filling.model.treatment import Treatment
from shosa_embankment.staged_stability.inputs import StagedStabilityInputs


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

    def assess(self, found: SearchResult) -> Assessment:
        """The failure probability of the section that was searched."""
        options = self.inputs.reliability or Reliability(method="form", surface="search")
        return assess(found.critical.model, found, options, work=self.work)

    def passes(self, state: State) -> bool:
        """Whether the fill meets every criterion at one moment."""
        found, target = self.search(state), self.inputs.target_failure_probability
        if found.critical.factor < (self.inputs.required_safety_factor or 0):
            return False
        return target is None or upper_probability(self.assess(found)) <= target


def upper_probability(assessment: Assessment) -> float:
    """What is held against a target: of a sampled probability, the upper end of its interval."""
    return assessment.probability if assessment.interval is None else assessment.interval[1]
