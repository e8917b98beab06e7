"""The lognormal distribution of N_c."""

from collections.abc import Callable
from typing import TypeAlias

from shosa.checks import Quantity, Sheet, Text
from shosa_cement_ground.reliability import equations
from shosa_cement_ground.reliability.equations import Fit

# `Sheet.formula`, or something that writes the same step more briefly.
Write: TypeAlias = Callable[..., Quantity]


def write_prandtl_factor(sheet: Sheet) -> Quantity:
    """N_c of uniform ground under a vertical load."""
    return sheet.formula(
        Text("Bearing capacity factor with no scatter"),
        "N_c,det",
        equations.PRANDTL_FACTOR,
        name="nc_reference",
        source=Text("Prandtl"),
    )


def write_fit(write: Write, mean: Quantity, sd: Quantity, count: Quantity | None, *, prefix: str) -> Fit:
    """Equations 5 and 6. The values' names start with `prefix`."""
    cov = write(Text("Coefficient of variation of $N_c$"), "V_N", sd / mean, name=f"{prefix}_cov")
    log_sd = write(
        Text("Standard deviation of ln $N_c$"),
        "σ_ln",
        equations.log_sd(cov),
        name=f"{prefix}_log_sd",
        source=Text("equation {number}", number=5),
    )
    log_mean = write(
        Text("Mean of ln $N_c$"),
        "μ_ln",
        equations.log_mean(mean, log_sd),
        name=f"{prefix}_log_mean",
        source=Text("equation {number}", number=6),
    )
    return Fit(cov, log_mean, log_sd, count)


def write_limit_error(write: Write, fit: Fit, index: Quantity, count: Quantity) -> Quantity:
    """The standard error of ln N_c at the quantile that `index` sets."""
    leverage = write(Text("Auxiliary term"), "g", equations.leverage(fit.cov, fit.log_sd, index))
    return write(
        Text("Standard error of the quantile of ln $N_c$"),
        "s_ln",
        equations.limit_error(fit.cov, leverage, count),
        source=Text("delta method"),
        digits=3,
    )


def note_sampling_error(sheet: Sheet) -> None:
    """Says what the confidence limits cover."""
    sheet.own_method(
        Text(
            "The 95 % confidence limits cover the sampling error of the two fitted parameters. "
            "They do not cover the choice of a lognormal tail."
        )
    )
