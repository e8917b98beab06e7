"""An invented pile under load cases, alone or fed by a group and by liquefaction."""

import math

from shosa.checks import Citation, FactorSet, InputError, Registry
from support import HEADER, project_text, run_text
from support.pile_groups import LOOSE_SAND, POTENTIAL
from support.piles import table
from support.plugins import plugin

U, A = math.pi, math.pi / 4
# Under jra-2012, f is 50 and 200 kPa: R_f = 2,800 U and R_p = 3,000 A.
LAYERS = [{"soil": "sand", "thickness": 8, "n_value": 10}, {"soil": "sand", "thickness": 32, "n_value": 40}]
PILE = {"rule": "jra-2012", "support": "end_bearing", "diameter": 1, "length": 20, "layers": LAYERS}
SHAFT, TIP = 2800 * U, 3000 * A
EC7 = {"rule": "ec7-da2", "resistance_rule": "jra-2012", "model_factor": 1.2}
LIQUEFIED = {"liquefaction": POTENTIAL, "liquefiable": None}


def row(kind, load, least=None, **keys):
    return {"kind": kind, "load": load} | ({} if least is None else {"least_load": least}) | keys


def pile(*rows, source=LOOSE_SAND, group=None, files=None, registry=None, **changes):
    """`source` has D_E = 0 from 2 to 8 m. Without `LIQUEFIED`, the ground is stated not to liquefy."""
    inputs = PILE | {"load_cases": list(rows) or None}
    inputs |= {"liquefiable": False} if any(each["kind"] == "earthquake" for each in rows) else {}
    text, inputs = HEADER, inputs | changes
    if inputs.get("liquefaction") or (group or {}).get("liquefaction"):
        text += project_text("ground.liquefaction", id="liq", **source).removeprefix(HEADER)
    if group:
        text += project_text("pile.group", id="group", **group).removeprefix(HEADER)
    return run_text(text + project_text("pile.capacity", **inputs).removeprefix(HEADER), files, registry)["a"]


def refusal(*rows, **changes):
    try:
        result = pile(*rows, **changes)
    except InputError as error:
        return str(error)
    assert result.verdict == "error"
    return str(result.message)


def by_action(result, column):
    """A column of the table of cases, by (case, action)."""
    return {(each["Load case"], str(each["Action on the pile"])): each[column] for each in table(result, "load_cases")}


def firm(values, like="jra-2012"):
    """A registry with the rule `firm`: a built-in one, and `values` besides."""
    values = Registry().factor_set("pile", like).values | values
    rule = FactorSet(id="firm", kind="pile", title="Ours", citation=Citation(authors="A", title="B"), values=values)
    return Registry({"firm": plugin(shosa_factor_sets=[rule])})
