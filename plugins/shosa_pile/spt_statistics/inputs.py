"""Inputs of `pile.spt_statistics`."""

from typing import Annotated, Self

from pydantic import model_validator

from shosa.checks import InputModel, Length, Ratio, Text, entry
from shosa.sitedata import FromTable, SiteInput
from shosa_pile.ground import inputs as ground
from shosa_pile.spatial.screening import SIGNIFICANCE


class SptStatisticsInputs(InputModel):
    n_values: Annotated[tuple[Ratio, ...], FromTable("n_value")] | None = entry(
        Text("N values"),
        "N",
        default=None,
        ge=0,
        le=ground.LARGEST_N,
        plausible=(0, ground.LARGEST_USUAL_N),
        help="The tests of one layer, without positions. Give this, samples or site.",
    )
    samples: ground.SampleRows | None = ground.samples()
    site: SiteInput | None = ground.site()
    strata: ground.Strata = ground.strata()
    layer: str | None = entry(
        Text("Stratum"), default=None, help="With site: the stratum, such as C2, to work in full and give values for."
    )
    apparent_distances: Annotated[tuple[tuple[Length, Length], ...], FromTable("spacing", "distance")] | None = entry(
        Text("Mean borehole spacing and apparent correlation distance"),
        default=None,
        gt=0,
        le=1e4,
        plausible=(3, 1000),
        help="Rows of [spacing, a] from earlier stages of the survey, to extrapolate in place of the tests' own. "
        "Each a is to a correlation of 1/e.",
    )
    significance: Ratio = entry(Text("Significance level"), "α", default=SIGNIFICANCE, ge=0.001, le=0.2)
    greatest_borehole_distance: Length | None = ground.greatest_borehole_distance()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.apparent_distances is None or self.n_values or self.samples or self.site:
            self.exactly_one("n_values", "samples", "site")
        if self.n_values is not None and not 1 <= len(self.n_values) <= ground.MOST_SAMPLES:
            raise ValueError(f"n_values needs from 1 to {ground.MOST_SAMPLES} tests")
        if self.apparent_distances == ():
            raise ValueError("apparent_distances needs at least one row of [spacing, a]")
        if self.layer is not None and self.site is None:
            raise ValueError("layer names a stratum of site. Drop it, or give site")
        if self.site is not None and self.apparent_distances and self.layer is None:
            raise ValueError("apparent_distances belong to one stratum: name it in layer")
        if self.strata and self.site is None:
            raise ValueError("strata needs site, whose tests they share out")
        return self
