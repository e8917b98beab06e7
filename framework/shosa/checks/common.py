"""Inputs that many checks share, so that they read and are guarded alike."""

from typing import Any

from shosa.base.text import Text
from shosa.checks.inputs import entry


def required_safety_factor() -> Any:
    """For `required_safety_factor: Ratio | None`."""
    return entry(Text("Required safety factor"), "F_req", default=None, gt=0, le=20, plausible=(1, 5))


def target_failure_probability() -> Any:
    """For `target_failure_probability: Ratio | None`."""
    return entry(Text("Target failure probability"), "P_target", default=None, gt=0, lt=0.5, plausible=(1e-9, 0.3))


def target_reliability_index() -> Any:
    """For `target_reliability_index: Ratio | None`."""
    return entry(Text("Target reliability index"), "β_target", default=None, gt=0, le=8, plausible=(0.5, 6))


def seed() -> Any:
    """For `seed: Count`."""
    return entry(Text("Random seed"), default=1, ge=0, help="The same seed gives the same result.")


def as_list(typed: object) -> object:
    """For a `BeforeValidator`: lets one item stand for a list of one."""
    return typed if typed is None or isinstance(typed, list | tuple) else [typed]
