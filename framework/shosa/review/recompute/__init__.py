"""Recomputing a received report, in a process of its own that can be stopped."""

from shosa.review.recompute.supervise import recompute_report

__all__ = ["recompute_report"]
