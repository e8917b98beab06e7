"""Comparisons with outside figures, which also feed the manual's verification table."""

import json
import os
from pathlib import Path

import pytest


def verify(topic, quantity, *, source, expected, ours, rel=None, abs=None):
    """Assert that `ours` agrees with the figure that `source` gives, within the tolerance."""
    assert rel is not None or abs is not None, "state a tolerance"
    assert ours == pytest.approx(expected, rel=rel, abs=abs), f"{quantity}, against {source}"
    if log := os.environ.get("SHOSA_VERIFICATION_LOG"):
        row = {"topic": topic, "quantity": quantity, "source": source, "expected": float(expected), "ours": float(ours)}
        with Path(log).open("a", encoding="utf-8") as file:
            file.write(json.dumps(row, ensure_ascii=False) + "\n")
