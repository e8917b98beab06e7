import numpy as np
import pytest

from shosa_pile.boring_spacing import equations


def test_the_error_midway_is_equation_3_29():
    assert equations.midway_cov(40, 0.5, 16) == pytest.approx(0.5 * (0.331 + 0.264 * 20 / 16))


def test_a_gap_of_exactly_the_spacing_needs_no_borehole():
    assert equations.further_boreholes(np.array([0, 30, 30.1, 90, 100]), 30) == 0 + 0 + 1 + 2 + 3


def test_a_hole_off_the_route_counts_at_its_true_distance():
    assert equations.nearest_distances(np.array([4.0, 90]), np.array([[1.0, 4], [100, 0]])) == pytest.approx([5, 10])


def test_the_best_station_is_that_of_a_search_by_hand():
    targets, holes = np.array([8.0, 24, 29, 33, 70]), np.array([[0.0, 0], [100, 0]])

    def ratios(*stations):
        return np.array([min(1, 0.331 + 0.264 * min(abs(x - s) for s in stations) / 15) for x in targets])

    best = min(targets, key=lambda station: (ratios(0, 100, station) ** 2).sum())
    found = equations.best_station(targets, holes, 15)
    assert (found.station, best) == (29, 29)
    assert (found.before, found.after) == (pytest.approx(ratios(0, 100)), pytest.approx(ratios(0, 100, best)))
