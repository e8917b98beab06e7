"""The two settlements that are judged."""

from shosa_embankment.filling.model.settling import History
from shosa_embankment.settlement.inputs import SettlementInputs


def days_asked(inputs: SettlementInputs) -> list[float]:
    """Those for which a settlement is wanted."""
    return [*(() if inputs.time is None else (inputs.time,)), *(inputs.residual_period or ())]


def settlements(inputs: SettlementInputs, history: History) -> tuple[float, float]:
    """The final and the residual one, in m. With no period the residual is nil."""
    start, end = (float(history.total[history.row(day)]) for day in inputs.residual_period or (0, 0))
    return float(history.total[-1]), end - start
