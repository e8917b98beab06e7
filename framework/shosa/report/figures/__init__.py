"""Drawing a result's figures."""

from shosa.report.figures.svg import figure_svg

__all__ = ["figure_svg"]
