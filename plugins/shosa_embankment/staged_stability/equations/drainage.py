"""The drainage that is taken where degrees of consolidation are given without it."""

from shosa_embankment.filling.model.consolidation import without_drainage
from shosa_embankment.filling.model.loading import in_service, on_placing
from shosa_embankment.filling.model.section import Embankment
from shosa_embankment.filling.model.treatment import judged
from shosa_embankment.staged_stability.inputs import StagedStabilityInputs


def possible_drainages(inputs: StagedStabilityInputs) -> list[StagedStabilityInputs]:
    """Shosa's own rule: a given U is an average, so each choice of the faces that drain is tried, the worst first.

    It is `inputs` alone where they say how every layer that gains drains.
    """
    if (len(inputs.stages) == 1 and not inputs.judges_service) or not without_drainage(inputs):
        return [inputs]
    choices = [inputs.model_copy(update={"drained": faces}) for faces in ("top", "both", "bottom")]
    return sorted(choices, key=_least_factor)


def _least_factor(inputs: StagedStabilityInputs) -> float:
    """Of the stages after the first, which has gained nothing, or else of the finished fill."""
    embankment, treatment = Embankment(inputs), judged(inputs)
    states = [on_placing(inputs, stage) for stage in range(1, len(inputs.stages))] or [in_service(inputs)]
    return min(embankment.critical(state, treatment).factor for state in states)
