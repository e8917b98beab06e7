"""Inputs of `pile.n_value`."""

from typing import Self

from pydantic import model_validator

from shosa.checks import InputModel, Length, RandomRatio, Text, entry
from shosa.sitedata import SiteInput
from shosa_pile.ground import inputs as ground
from shosa_pile.spatial.estimation import Method


class NValueInputs(InputModel):
    samples: ground.SampleRows | None = ground.samples()
    site: SiteInput | None = ground.site()
    strata: ground.Strata = ground.strata()
    station: Length = entry(Text("Station"), "x", ge=-1e7, le=1e7)
    top: Length | None = entry(
        Text("Depth of the top"),
        "z_1",
        default=None,
        ge=0,
        le=500,
        help="Counted as in samples, or with site from the ground at the station. For a pile tip, the same as bottom.",
    )
    bottom: Length | None = entry(Text("Depth of the bottom"), "z_2", default=None, ge=0, le=500)
    layer: str | None = entry(
        Text("Stratum"), default=None, help="With site, in place of top and bottom: the whole of a stratum, such as C2."
    )
    method: Method = ground.method()
    layer_statistics: RandomRatio | None = entry(
        Text("N value of the whole layer"),
        "N_m",
        default=None,
        gt=0,
        le=ground.LARGEST_N,
        plausible=(0.5, 60),
        help="{ mean, cov }. With it, samples are used as they are. Without it, they are screened and give it.",
    )
    correlation: ground.Correlation | None = ground.correlation()
    greatest_borehole_distance: Length | None = ground.greatest_borehole_distance()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.exactly_one("samples", "site")
        if self.layer is not None:
            if self.site is None or self.top is not None or self.bottom is not None:
                raise ValueError("layer names a stratum of site, and stands in place of top and bottom")
        elif self.top is None or self.bottom is None:
            raise ValueError("give top and bottom. For a single point, such as a pile tip, make them equal")
        elif self.bottom < self.top:
            raise ValueError("bottom is above top. Both are depths, counted downwards")
        if self.layer_statistics is not None and not self.layer_statistics.is_random:
            raise ValueError("layer_statistics needs a cov or sd above 0: the estimation error is proportional to it")
        if self.strata and self.site is None:
            raise ValueError("strata needs site, whose tests they share out")
        return self
