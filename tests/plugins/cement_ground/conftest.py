import pytest

from shosa_cement_ground.bearing_capacity.sheet import analysis


@pytest.fixture(scope="session")
def solved():
    return {}


@pytest.fixture
def remembering(solved, monkeypatch):
    """Each distinct simulation is solved only once."""

    def remembered(sheet, study, realisations):
        if (study, realisations) not in solved:
            solved[study, realisations] = analysis.simulate(sheet, study, realisations)
        return solved[study, realisations]

    monkeypatch.setattr("shosa_cement_ground.bearing_capacity.check.simulate", remembered)
