"""The safety factors that are required: as typed, by a code, and by the design of any treated zone."""

from collections.abc import Mapping

from shosa.checks import InputError
from shosa_embankment.staged_stability.inputs import StagedStabilityInputs


def with_required(inputs: StagedStabilityInputs, code: Mapping[str, float], treated: float) -> StagedStabilityInputs:
    """The greatest of them for each situation. A code with no factor for construction gives its static one.

    `treated` is the factor that the zones' strengths were worked out for, and nil where there is none.
    """
    construction = code.get("construction", code.get("static", 0))
    service = max(inputs.required_service_factor or 0, code.get("static", 0))
    seismic = max(inputs.required_seismic_factor or 0, code.get("earthquake", 0)) if inputs.seismic_coefficient else 0
    required = {
        "required_safety_factor": max(inputs.required_safety_factor or 0, construction, treated) or None,
        "required_service_factor": (service and max(service, treated)) or None,
        "required_seismic_factor": seismic or None,
    }
    judged = inputs.model_copy(update=required)
    if inputs.seismic_coefficient and not seismic and (judged.judges_stages or service):
        raise InputError("seismic_coefficient would go unjudged: give required_seismic_factor.")
    if (service or seismic) and not judged.judges_stages:
        raise InputError("the stages would go unjudged: give required_safety_factor too.")
    return judged
