"""Holes that stand close together and disagree."""

import pytest

from support import run_check, values


def estimate(apart, count=3, **keys):
    samples = [[x, depth, n_value] for x, n_value in ((0, 10), (apart, 30), (50, 20)) for depth in range(1, count + 1)]
    correlation = {"horizontal": 15, "vertical": 3}
    return values(
        run_check("pile.n_value", samples=samples, correlation=correlation, station=0, top=2, bottom=2, **keys)
    )


def test_the_simplified_method_keeps_their_disagreement():
    found = estimate(0, method="simplified")
    # The layer's own standard deviation, which no error exceeds.
    assert found["standard_error"] == found["point_standard_error"] == pytest.approx(75**0.5)


def test_their_noise_fades_as_they_draw_apart():
    near, far = (estimate(apart, count=40)["estimate"] for apart in (2.98, 3.02))
    assert near == pytest.approx(far, rel=0.06)
