"""The inputs that describe the rain."""

from typing import Annotated, Any, Self, TypeAlias

from pydantic import model_validator

from shosa.checks import Count, InputModel, Millimetres, Permeability, Ratio, Text, Unit, entry
from shosa.sitedata import RainfallInput
from shosa_slope.climate.equations.gumbel import Fit

Years: TypeAlias = Annotated[float, Unit("year")]

LEAST_YEARS = 10
_RECORD_KEYS = ("decay", "window_days", "allowed_missing_share")


def design_storm_entry(help: str) -> Any:
    """The key `design_storm`, in mm."""
    return entry(
        Text("Effective rainfall of the storm"), "R_s", default=None, gt=0, le=10_000, plausible=(20, 2000), help=help
    )


class GumbelParameters(InputModel):
    location: Millimetres = entry(Text("Gumbel location"), "x_0", gt=0, le=10_000, plausible=(10, 1000))
    scale: Millimetres = entry(
        Text("Gumbel scale"), "s", gt=0, le=10_000, plausible=(3, 400), help="In mm: 1/a of the paper's equation 18."
    )
    years: Count | None = entry(
        Text("Years of record"),
        "N",
        default=None,
        ge=LEAST_YEARS,
        le=500,
        help="How many annual maxima the parameters were fitted to, by the method `fit`. "
        "Without it they count as exact, unless they are another check's result.",
    )

    @model_validator(mode="after")
    def _scale_is_not_its_inverse(self) -> Self:
        if self.scale < 0.5:
            raise ValueError(
                f"scale is in mm, so it is 1/a of equation 18. If a is {self.scale:g}, write {1 / self.scale:.4g}"
            )
        return self


class Rainfall(RainfallInput):
    gumbel: GumbelParameters | None = entry(
        Text("Given Gumbel distribution"), default=None, help="Of the annual maximum effective rainfall."
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self.exactly_one("files", "gumbel")
        return self


class ClimateInputs(InputModel):
    """What gives the distribution of the annual maximum effective rainfall."""

    rainfall: Rainfall = entry(
        Text("Rainfall"), help="A daily record, `{ files = [...] }`, or `{ gumbel = { location = ..., scale = ... } }`."
    )
    permeability: Permeability | None = entry(
        Text("Permeability"),
        "k",
        default=None,
        gt=0,
        help="Limits the rain that soaks in each day (equation 9). Without it all of the rain does.",
    )
    decay: Ratio | None = entry(
        Text("Daily decay factor"), "K", default=None, gt=0, le=1, plausible=(0.4, 0.98), help="Default 0.7."
    )
    window_days: Count | None = entry(
        Text("Days of rain summed"), default=None, ge=1, le=90, help="The day itself and those before it. Default 7."
    )
    allowed_missing_share: Ratio | None = entry(
        Text("Allowed share of missing days"),
        default=None,
        ge=0,
        le=0.9,
        plausible=(0, 0.25),
        help="A year that misses more than this is left out. Default 0.1.",
    )
    fit: Fit | None = entry(Text("Fitting method"), default=None, help='Default "gumbel", the method of the paper.')

    @model_validator(mode="after")
    def _record_keys_need_a_record(self) -> Self:
        unused = [key for key in _RECORD_KEYS if getattr(self, key) is not None]
        if self.rainfall.gumbel is not None and unused:
            raise ValueError(f"{unused[0]} applies only to a daily record: leave it out, or give rainfall.files")
        return self
