"""Judging a value against its limit."""

import math
from typing import Literal

from shosa.base.text import Text, Wording
from shosa.checks.formula import Quantity
from shosa.checks.results import Criterion


def judge(
    limit_state: Wording, demand: Quantity, relation: Literal["<=", ">="], limit: float, remark: Wording | None = None
) -> Criterion:
    """Utilisation is the ratio that exceeds 1 on failure; it is None where the signs make a ratio meaningless."""
    needed, available = (demand.value, limit) if relation == "<=" else (limit, demand.value)
    ratio = needed / available if available > 0 and needed >= 0 else math.inf
    return Criterion(
        limit_state=limit_state,
        met=needed <= available,
        name=demand.name,
        symbol=demand.symbol,
        demand=demand.value,
        relation=relation,
        limit=limit,
        unit=demand.unit,
        utilisation=ratio if math.isfinite(ratio) else None,
        remark=remark,
    )


def judge_sampled(
    limit_state: Wording, estimate: Quantity, interval: tuple[float, float], target: float, samples: int
) -> Criterion:
    """A sampled probability passes only if the upper end of its confidence interval meets the target."""
    low, high = interval
    if not 0 <= low <= high:
        raise ArithmeticError(f"({low}, {high}) is not a confidence interval of a probability")
    remark: Wording = Text("Upper end of the confidence interval; the estimate is {estimate}.", estimate=estimate)
    if low <= target < high:
        needed = samples_to_settle(estimate.value, interval, target, samples)
        remark = Text(
            "Not demonstrated: the confidence interval, {low} to {high}, straddles the target. {advice}",
            low=low,
            high=high,
            advice=Text("About {needed} samples would settle it.", needed=needed)
            if needed
            else Text("The estimate equals the target, so more samples may not settle it."),
        )
    # Its own symbol, so that the summary does not seem to contradict the estimate on the sheet.
    upper = Quantity(f"{estimate.symbol}^+", high, estimate.unit, name=estimate.name)
    return judge(limit_state, upper, "<=", target, remark)


def samples_to_settle(estimate: float, interval: tuple[float, float], target: float, samples: int) -> int | None:
    """How many samples would shrink the interval clear of the target, were the estimate to stay where it is."""
    if estimate == target:
        return None
    end = interval[1] if estimate < target else interval[0]
    shrink = (end - estimate) / (target - estimate)
    # With no failure seen the upper end falls as 1/n; otherwise the half-width falls as 1/√n.
    needed = max(samples + 1, samples * (shrink if estimate == 0 else shrink**2))
    step = 10 ** max(0, math.floor(math.log10(needed)) - 1)
    return int(math.ceil(needed / step) * step)
