"""Invented pile groups, and a finite-element frame that shares no code with `pile.group`."""

import numpy as np

from support import HEADER, project_text, run_check, run_text

GROUP = {
    "diameter": 1.2,
    "length": 30,
    "bending_stiffness": 2545000,
    "axial_stiffness": 550000,
    "head": "fixed",
    "positions": [-3, -3, 0, 0, 3, 3],
    "transverse_spacing": 3,
    "layers": [{"thickness": 30, "subgrade_modulus": 20000}],
    "vertical_load": 12000,
    "horizontal_load": 1800,
    "moment": 9000,
}
LOOSE_SAND = {
    "rule": "jra-2017",
    "motion": "level_2_type_1",
    "ground_class": "II",
    "zone_factor": 1.0,
    "water_depth": 2.0,
    "test_water_depth": 2.0,
    "layers": [
        {"soil": "sand", "thickness": 8, "unit_weight": 19, "fines_content": 5},
        {"soil": "clay", "thickness": 12, "unit_weight": 17, "fines_content": 90, "plasticity_index": 32},
    ],
    "n_values": [[depth + 0.5, 2] for depth in range(8)],
}
POTENTIAL = {"result": "liq.liquefaction_potential"}


def group(**changes):
    return run_check("pile.group", **GROUP | changes)


def case(kind, vertical=12000, horizontal=1800, moment=9000, **keys):
    return {"kind": kind, "vertical_load": vertical, "horizontal_load": horizontal, "moment": moment, **keys}


def cases(*typed):
    """Inputs with load cases in place of the three loads, on ground that does not liquefy."""
    firm = {"liquefiable": False} if any(each["kind"] == "earthquake" for each in typed) else {}
    return {"vertical_load": None, "horizontal_load": None, "moment": None, "load_cases": list(typed), **firm}


def liquefied_group(source=LOOSE_SAND, **changes):
    inputs = GROUP | cases(case("earthquake")) | {"liquefaction": POTENTIAL} | changes | {"liquefiable": None}
    text = project_text("ground.liquefaction", id="liq", **source)
    return run_text(text + project_text("pile.group", **inputs).removeprefix(HEADER))["a"]


def frame(inputs, step=0.25):
    """Cubic beam elements with consistent springs, tied to a cap whose unknowns are at x = 0. Height counts upward."""
    stiffness, x, h = inputs["bending_stiffness"], np.array(inputs["positions"], dtype=float), step
    moduli = [layer["subgrade_modulus"] for layer in inputs["layers"] for _ in range(round(layer["thickness"] / h))]
    moduli = moduli[: round(inputs["length"] / h)][::-1]
    scale = np.outer([1, h, 1, h], [1, h, 1, h])
    bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) * scale * stiffness / h**3
    bedding = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]) * scale * h / 420
    elements = [bending + modulus * inputs["diameter"] * bedding for modulus in moduli]
    size = 2 * len(elements) + 2
    matrix, forces = np.zeros((size + 2, size + 2)), np.zeros(size + 2)
    for place, element in enumerate(elements):
        matrix[2 * place : 2 * place + 4, 2 * place : 2 * place + 4] += len(x) * element
    sway, down, turn = size - 2, size, size - 1 if inputs["head"] == "fixed" else size + 1
    for arm in x:
        matrix[np.ix_([down, turn], [down, turn])] += inputs["axial_stiffness"] * np.outer([1, arm], [1, arm])
    matrix[-1, -1] += inputs["head"] == "fixed"
    forces[[sway, down, turn]] = inputs["horizontal_load"], inputs["vertical_load"], inputs["moment"]
    moved = np.linalg.solve(matrix, forces)
    ends = np.abs([element @ moved[2 * place : 2 * place + 4] for place, element in enumerate(elements)])
    loads = inputs["axial_stiffness"] * (moved[down] + moved[turn] * x)
    return {
        "horizontal_displacement": abs(moved[sway]),
        "rotation": moved[turn],
        "greatest_pile_load": loads.max(),
        "least_pile_load": loads.min(),
        "greatest_moment": ends[:, 1::2].max(),
        "greatest_shear": ends[:, ::2].max(),
    }
