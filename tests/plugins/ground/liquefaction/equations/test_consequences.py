import pytest

from shosa_ground.liquefaction.equations.consequences import potential, reduction


def test_potential_by_hand():
    assert potential(0, 0, 20) == 100
    assert potential(0.6, 3, 7) == pytest.approx(0.4 * (10 * 4 - 0.25 * (49 - 9)))
    assert potential(1.2, 3, 7) == 0


@pytest.mark.parametrize(
    ("factors", "weak", "strong", "deep"),
    [
        ((0, 1 / 3), 0, 1 / 6, 1 / 3),
        ((0.334, 2 / 3), 1 / 3, 2 / 3, 2 / 3),
        ((0.667, 1), 2 / 3, 1, 1),
        ((1.001, 5), 1, 1, 1),
    ],
)
def test_each_reduction_of_the_table(factors, weak, strong, deep):
    for factor in factors:
        assert [reduction(factor, resistance, is_shallow=True) for resistance in (0.3, 0.301)] == [weak, strong]
        assert [reduction(factor, resistance, is_shallow=False) for resistance in (0.3, 0.301)] == [deep, deep]
