"""Assertions for a plugin's tests. The built-in checks are held to them too."""

from shosa.testing.contract import assert_contract
from shosa.testing.trends import assert_falls, assert_rises, assert_steady

__all__ = ["assert_contract", "assert_falls", "assert_rises", "assert_steady"]
