import pytest


@pytest.fixture
def without_stratum_plots(monkeypatch):
    """They take most of the time of a short route, and decide nothing."""
    monkeypatch.setattr("shosa_pile.capacity.sheet.route._STRATA_PLOTTED", 0)
