"""The check of the method against the site's own logs."""

from collections.abc import Sequence
from statistics import fmean

from shosa.checks import Column, Sheet, Text
from shosa_pile.capacity.equations.validation import Trial
from shosa_pile.layout import write_table

_COLUMNS = (
    Column(heading=Text("Log left out")),
    Column(heading=Text("$L$"), unit="m", decimals=2),
    Column(heading=Text("$R_c$ from the others"), unit="kN", decimals=0),
    Column(heading=Text("Its 5 % limit"), unit="kN", decimals=0),
    Column(heading=Text("$R_c$ in the log"), unit="kN", decimals=0),
    Column(heading=Text("$P_F$ claimed")),
    Column(heading=Text("$P_F$ in the log")),
)


def write_validation(sheet: Sheet, trials: Sequence[Trial], widening: float) -> None:
    """`widening` is the factor on the error of the ground that the trials call for."""
    sheet.heading(Text("Validation: leaving out one borehole at a time"))
    if not trials:
        sheet.note(Text("Validation needs three logs that are deep enough for a pile and have others on both sides."))
        return
    sheet.own_method(
        Text(
            "A pile like that of the nearest pier is designed at each inner log from the other logs, and is then "
            "worked in that log. If the logs lie further below their estimates than the error of the ground allows, "
            "over all lengths, $V_Ni$ and $V_b$ of every pier are widened by $κ$. The table is without $κ$."
        )
    )
    rows = [
        (
            t.name,
            t.length,
            t.estimated,
            t.lower_limit,
            t.logged,
            _two(t.claimed_probability),
            _two(t.logged_probability),
        )
        for t in trials
    ]
    write_table(sheet, Text("Piles at the logs that were left out"), _COLUMNS, rows, name="validation")
    source, below = Text("from the table"), sum(trial.logged < trial.lower_limit for trial in trials)
    sheet.value(Text("Logs left out"), "n_v", len(trials), name="validation_count", source=source)
    sheet.value(Text("Logs below the 5 % limit"), "n_5", below, name="validation_shortfalls", source=source)
    if claimed := fmean(trial.claimed_probability or 0 for trial in trials):
        ratio = fmean(trial.logged_probability or 0 for trial in trials) / claimed
        label = Text("Mean $P_F$ in the logs over that claimed")
        sheet.value(label, "r_v", ratio, name="validation_ratio", source=source, digits=2)
    label = Text("Factor on the error of the ground")
    sheet.value(label, "κ", widening, name="ground_widening", source=Text("from all the trial lengths"), digits=3)


def _two(probability: float | None) -> float | None:
    """To two figures."""
    return None if probability is None else float(f"{probability:.2g}")
