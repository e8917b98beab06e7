"""A borehole log typed into the project file."""

from typing import Self

from pydantic import model_validator

from shosa.checks import InputModel, Length, Ratio, Stress, Text, entry
from shosa.sitedata.inputs.source import Name
from shosa.sitedata.joining import TYPED
from shosa.sitedata.model import Borehole, LabStrength, Layer, SoilClass, SptTest, WaterLevel

DEEPEST = 2000


class TypedLayer(InputModel):
    """A layer, which starts where the one above ends."""

    bottom: Length = entry(Text("Depth of the layer's base"), gt=0, le=DEEPEST)
    soil: SoilClass | None = entry(Text("Soil class"), default=None, help="Taken from the name if left out.")
    name: str = entry(Text("Name of the soil"), default="")

    @model_validator(mode="after")
    def _says_what_it_is(self) -> Self:
        if self.soil is None and not self.name:
            raise ValueError("give soil or name")
        return self


class TypedLog(InputModel):
    """One entry of `logs`."""

    name: Name = entry(Text("Borehole"))
    chainage: Length | None = entry(Text("Chainage"), default=None)
    offset: Length | None = entry(Text("Offset from the route"), default=None, help="Positive to the left.")
    x: Length | None = entry(Text("Easting"), default=None)
    y: Length | None = entry(Text("Northing"), default=None)
    ground_level: Length | None = entry(Text("Ground level"), default=None)
    water_depth: Length | None = entry(Text("Depth to water"), default=None)
    layers: tuple[TypedLayer, ...] = entry(Text("Layers"), default=(), help="From the ground down.")
    n_values: tuple[tuple[Length, Ratio], ...] = entry(
        Text("N values"), default=(), ge=0, le=DEEPEST, help="[depth, N] of each test."
    )
    unconfined_strengths: tuple[tuple[Length, Stress], ...] = entry(
        Text("Unconfined compressive strengths"), default=(), ge=0, help="[depth, q_u] of each test."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.x is None) != (self.y is None):
            raise ValueError("give both x and y, or neither")
        for number, (top, layer) in enumerate(zip(self._tops(), self.layers, strict=False), start=1):
            if layer.bottom <= top:
                raise ValueError(f"the bottom of layer {number} must be deeper than {top:g} m, that of the layer above")
        return self

    def _tops(self) -> list[float]:
        return [0.0, *(layer.bottom for layer in self.layers)]

    def borehole(self) -> Borehole:
        """The log as a reader would return it."""
        return Borehole(
            name=self.name,
            source=TYPED,
            chainage=self.chainage,
            offset=self.offset,
            x=self.x,
            y=self.y,
            ground_level=self.ground_level,
            layers=tuple(
                Layer(top=top, bottom=layer.bottom, name=layer.name or str(layer.soil), soil=layer.soil or "unknown")
                for top, layer in zip(self._tops(), self.layers, strict=False)
            ),
            spt_tests=tuple(SptTest(depth=depth, n_value=n_value) for depth, n_value in self.n_values),
            water_levels=() if self.water_depth is None else (WaterLevel(depth=self.water_depth),),
            lab_strengths=tuple(LabStrength(depth=depth, value=value) for depth, value in self.unconfined_strengths),
        )
