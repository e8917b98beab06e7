"""Inputs of `embankment.staged_stability`."""

from typing import Self

from pydantic import model_validator

from shosa.checks import Flag, Ratio, Text, common, entry
from shosa.mechanics.slices import Reliability
from shosa_embankment.filling.inputs.fill import FillingInputs
from shosa_embankment.filling.model.loading import on_placing
from shosa_embankment.filling.model.section import Embankment
from shosa_embankment.filling.model.treatment import judged


class StagedStabilityInputs(FillingInputs):
    """A staged fill, and the criteria that each stage must meet."""

    required_safety_factor: Ratio | None = common.required_safety_factor()
    target_failure_probability: Ratio | None = common.target_failure_probability()
    reliability: Reliability | None = entry(
        Text("Reliability analysis"),
        default=None,
        help="As in slope.stability. Unless given, FORM for the whole slope, with 2,000 samples. "
        'In correlations, the undrained strength of a layer is "NAME.cohesion_factor".',
    )
    compare_methods: Flag = entry(
        Text("Compare the methods"), default=True, help="Adds a table in the form of Moro & Shogaki's table 2."
    )

    @property
    def strength_scatters(self) -> bool:
        """Whether any layer's undrained strength is random."""
        return any(layer.undrained_strength and layer.undrained_strength.is_random for layer in self.layers)

    @model_validator(mode="after")
    def _has_scatter(self) -> Self:
        self.require_strengths()
        for key in ("target_failure_probability", "reliability"):
            if getattr(self, key) is not None and not self.strength_scatters:
                raise ValueError(f"{key} needs the scatter of the strength: give an undrained_strength a cov above 0")
        if self.reliability and self.reliability.random_field:
            raise ValueError("reliability.random_field is not available for a staged fill: drop it")
        if self.reliability:
            self.reliability.check_against(Embankment(self.tested()).model(on_placing(self, 0), judged(self)))
        return self
