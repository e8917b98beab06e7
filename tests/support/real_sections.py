"""Sections with reinforcement, zones, their own water or other strengths. All but three are published."""

from support.sections import section, soil


def bars(common, *ends):
    return [common | {"head": head, "tip": tip} for head, tip in ends]


AMHERST_WALL = section(
    [[-6.0, 0.0], [0.0, 0.0], [0.001, 6.0], [11.0, 6.0]],
    -2,
    soil("clay", 18.9, 25, 0),
    point_forces=[{"x": 0.3, "y": 6, "vertical": 14.6}],
    reinforcement=bars({"kind": "nail", "spacing": 1.5, "tensile_capacity": 118, "bond": 15.0, "head_capacity": 86,
        "action": "passive"}, ([0.001, 5], [4.605494, 3.324101]), ([0.001, 3.5], [4.605494, 1.824101])),
)  # fmt: skip
ARTESIAN = section(
    [[0, 10], [20, 10], [40, 0], [70, 0]],
    -10,
    soil("clay", 19, 8, 26),
    soil("sand", 20, 0, 32, top=[[0, -3], [70, -3]], piezometric_line=[[0, 7], [22, 7], [40, 2], [70, 2]]),
    water_table=[[0, 5], [22, 5], [40, -1], [70, -1]],
    strip_loads=[{"start": 12, "end": 19, "pressure": 10, "end_pressure": 50}],
)  # fmt: skip
BAKER_POWER = section(
    [[-6.0, 0.0], [0.0, 0.0], [6.43, 6.0], [20.0, 6.0]],
    -4,
    {"name": "soil", "unit_weight": 18, "power_curve": {"a": 1.107, "b": 0.86, "d": 0}},
)  # fmt: skip
CAI_UGAI = section(
    [[0.0, 0.0], [10.0, 0.0], [25.0, 10.0], [35.0, 10.0]],
    -10,
    soil("soil", 20, 10, 20),
    piles=[{"x": 17.5, "top": 5, "toe": -10, "spacing": 3.2, "diameter": 0.8, "action": "passive", "lateral_force":
        "ito_matsui"}],
)  # fmt: skip
DUNCAN_WRIGHT_TIEBACK = section(
    [[4.572, 3.048], [7.62, 9.144], [17.3736, 9.144]],
    3.048,
    soil("clay", 15.39457, 16.75809, 0),
    reinforcement=[{"kind": "anchor", "head": [6.096, 6.096], "tip": [17.3736, 6.096], "spacing": 0.3048,
        "tensile_capacity": 40.034, "action": "active"}],
)  # fmt: skip
HAMMAH = section(
    [[0.0, 5.0], [20.0, 5.0], [30.0, 15.0], [50.0, 15.0]],
    0,
    {"name": "rock", "unit_weight": 25, "hoek_brown": {"intact_strength": 30000, "gsi": 5, "mi": 2, "disturbance": 0}},
)  # fmt: skip
PILARCITOS = section(
    [[0.0, 0.0], [44.196, 17.6784], [62.484, 23.7744], [73.152, 23.7744]],
    0.0,
    soil("fill", 21.20681, 0.0, 45, undrained_envelope={"intercept": 3.069125, "angle": 24.4}),
    water_unit_weight=9.802258,
)  # fmt: skip
POCKOSKI_DUNCAN_4 = section(
    [[15.24, 21.0312], [60.96, 21.0312], [60.96, 34.4424], [106.68, 34.4424]],
    0.0,
    soil("granular fill", 18.91333, 0.0, 30),
    soil("cohesive fill", 18.01793, 0.0, 30, top=[[15.24, 33.2232], [106.68, 33.2232]]),
    soil("organic silt", 17.31104, 43.09223, 0, top=[[15.24, 28.3464], [106.68, 28.3464]]),
    soil("crust", 18.5049, 118.9824, 0, top=[[15.24, 26.2128], [106.68, 26.2128]]),
    soil("upper clay", 18.5049, 79.96003, 0, top=[[15.24, 25.146], [106.68, 25.146]]),
    soil("middle clay", 18.5049, 45.96505, 0, top=[[15.24, 21.0312], [106.68, 21.0312]]),
    soil("lower clay", 18.5049, 51.95008, 0, top=[[15.24, 12.192], [106.68, 12.192]]),
    soil("glaciomarine", 23.10757, 71.82039, 0, top=[[15.24, 7.3152], [106.68, 7.3152]]),
    water_table=[[15.24, 21.0312], [60.96, 21.0312], [60.96, 31.242], [106.68, 31.242]],
    water_unit_weight=9.802258,
    reinforcement=bars({"kind": "anchor", "spacing": 1.2192, "tensile_capacity": 711.7155, "bond": 58.37562, "action":
        "active"}, ([60.96, 31.6992], [86.16481, 22.5254]), ([60.96, 27.2796], [86.16481, 18.1058]), ([60.96, 22.86],
        [86.16481, 13.6862])),
)  # fmt: skip
POCKOSKI_DUNCAN_7 = section(
    [[-4.2672, 0.0], [0.0, 0.0], [0.0, 7.62], [15.24, 7.62]],
    -3.048,
    soil("sandy clay", 18.8505, 38.30421, 0),
    soil("firm", 20.42137, 239.4013, 35, top=[[-4.2672, 0.0], [15.24, 0.0]]),
    water_unit_weight=9.802258,
    tension_crack={"depth": 2.1336, "water_depth": 0},
    strip_loads=[{"start": 0, "end": 2.22504, "pressure": 23.94013}, {"start": 0, "end": 15.24, "pressure": 11.97006}],
    reinforcement=bars({"kind": "nail", "spacing": 1.524, "tensile_capacity": 115.2896, "bond": 22.00761, "action":
        "passive"}, ([0.0, 7.0104], [11.77657, 3.854878]), ([0.0, 5.4864], [11.77657, 2.330878]), ([0.0, 3.9624],
        [11.77657, 0.806878]), ([0.0, 2.4384], [9.715668, -0.164906]), ([0.0, 0.9144], [7.507562, -1.097245])),
)  # fmt: skip
CONSOLIDATED_CLAY = section(
    [[0, 4], [20, 4], [30, 0], [60, 0]],
    -10,
    soil("fill", 20, 0, 35),
    {"name": "clay", "unit_weight": 16, "strength_ratio": {"ratio": 0.25, "least": 10}, "top": [[0, 0], [60, 0]]},
    water_table=[[0, 0], [60, 0]],
)  # fmt: skip
TALBINGO = section(
    [[0.0, 0.0], [315.5, 162.0], [319.5, 162.0], [321.6, 162.0], [327.6, 162.0], [386.9, 130.6], [394.1, 130.6], [453.4,
        97.9], [460.6, 97.9], [515.0, 65.3], [521.1, 65.3], [577.9, 31.4], [585.1, 31.4], [648.0, 0.0]],
    0.0,
    soil("rockfill, transition and filter", 20.4, 0, 45),
    soil("core", 18.1, 85, 23, polygon=[[319.5, 162.0], [321.6, 162.0], [328.8, 146.1], [331.3, 130.6], [307.1, 0.0],
        [200.7, 0.0], [311.9, 130.6]]),
)  # fmt: skip
USACE_G = section(
    [[0.0, 0.0], [67.6656, 22.5552], [95.0976, 33.528], [115.824, 33.528]],
    0.0,
    soil("fill", 21.20681, 0.0, 30, undrained_envelope={"intercept": 66.02688, "angle": 18.2}),
    water_unit_weight=9.802258,
)  # fmt: skip
YAMAGAMI_PILES = section(
    [[-6.0, 0.0], [0.0, 0.0], [8.0, 4.0], [12.0, 4.0]],
    -5,
    soil("soil", 15.68, 4.9, 10),
    piles=[{"x": 9, "top": 4, "toe": -2, "spacing": 1, "diameter": 0.3, "action": "active", "shear_capacity": 10.7}],
)  # fmt: skip
# A cut of 8 m at 2:1 in an invented soil, with five rows of nails.
NAILS = {
    "kind": "nail", "head": [3.5, 7], "last_head": [0.5, 1], "count": 5, "length": 6, "inclination": 15, "spacing": 1.5,
    "tensile_capacity": 120, "head_capacity": 40, "bond": 20,
}  # fmt: skip
CUT = section([[-12, 0], [0, 0], [4, 8], [24, 8]], -6, soil("soil", 19, 8, 30))
NAILED_CUT = CUT | {"reinforcement": [NAILS]}
