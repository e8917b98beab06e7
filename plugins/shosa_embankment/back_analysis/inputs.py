"""Inputs of `embankment.back_analysis`."""

from typing import Self

from pydantic import model_validator

from shosa.checks import Angle, Text, entry
from shosa_embankment.filling.inputs.fill import FillingInputs
from shosa_embankment.filling.model.treatment import undrained_layers


class BackAnalysisInputs(FillingInputs):
    """The fill failed as its last stage was placed."""

    anisotropic_layers: tuple[str, ...] | None = entry(
        Text("Layers whose anisotropy is sought"), default=None, help="By name. All the undrained layers unless given."
    )
    plane_angle: Angle = entry(
        Text("Angle from the slip plane to the major principal plane"),
        default=45.0,
        ge=30,
        le=80,
        plausible=(45, 70),
        help="The strength is that of a vertical specimen on planes of this inclination.",
    )

    @property
    def sought(self) -> list[int]:
        """The indices of the layers whose anisotropy is sought."""
        names = self.anisotropic_layers
        return [index for index, layer in undrained_layers(self).items() if names is None or layer.name in names]

    @model_validator(mode="after")
    def _names_exist(self) -> Self:
        self.require_strengths()
        names = [layer.name for layer in undrained_layers(self).values()]
        if self.anisotropic_layers == () or any(name not in names for name in self.anisotropic_layers or ()):
            raise ValueError(f"anisotropic_layers must name one or more of the undrained layers: {', '.join(names)}")
        return self
