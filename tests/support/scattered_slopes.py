"""Sections whose soils scatter, for probabilities of the whole slope."""

from support.sections import section, soil

# Invented. The least factor is in the fill, but the likeliest failure goes through the clay.
FILL_ON_CLAY = section(
    [[-25, 0], [0, 0], [10.8, 6], [40, 6]],
    -8,
    soil("fill", 19, 2, {"mean": 32, "cov": 0.05}),
    soil("clay", 16, {"mean": 32, "cov": 0.3}, 0, [[-25, 0], [40, 0]]),
)
# Invented. A sample with little cohesion fails on a shallower circle than the mean soil does.
UNIFORM_CUT = section(
    [[-15, 0], [0, 0], [8, 8], [40, 8]], -4, soil("soil", 18, {"mean": 16, "cov": 0.3}, {"mean": 35, "sd": 3})
)
# Cho (2010), example 1. Its lengths of 20 m and 2 m are half these scales of fluctuation.
CHO_1 = section(
    [[0, 10], [10, 10], [20, 5], [30, 5]], 0, soil("clay", 20, {"mean": 23, "sd": 6.9, "distribution": "lognormal"}, 0)
)
CHO_1_FIELD = {"horizontal_correlation_length": 40, "vertical_correlation_length": 4}
