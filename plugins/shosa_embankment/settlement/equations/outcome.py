"""The two settlements that are judged."""

from shosa_embankment.filling.model.settling import History
from shosa_embankment.settlement.inputs import SettlementInputs


def days_asked(inputs: SettlementInputs) -> list[float]:
    """Those for which a settlement is wanted."""
    return [*(() if inputs.time is None else (inputs.time,)), *(inputs.residual_period or ())]


def after_period(inputs: SettlementInputs, history: History) -> float:
    """The primary settlement (m) after the residual period: all of it, or up to a design life that is given."""
    if inputs.residual_period is None:
        return 0.0
    last = -1 if inputs.design_life is None else history.row(inputs.design_life)
    return max(0.0, float(history.primary[last].sum() - history.primary[history.row(inputs.residual_period[1])].sum()))


def settlements(inputs: SettlementInputs, history: History) -> tuple[float, float]:
    """The final and the residual one, in m. With no period the residual is nil.

    Shosa's own rule: what consolidates after the period counts where it is more, or the slowest ground would pass.
    """
    start, end = (float(history.total[history.row(day)]) for day in inputs.residual_period or (0, 0))
    return float(history.total[-1]), max(end - start, after_period(inputs, history))
