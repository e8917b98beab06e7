"""Slope stability by the method of slices. `shosa.mechanics.slices.sheet` writes its results on a calculation sheet."""

from shosa.mechanics.slices.analysis import Slip, analyse, factors
from shosa.mechanics.slices.limits import SearchLimits
from shosa.mechanics.slices.model import Method, SlopeModel
from shosa.mechanics.slices.searching import SearchKind, SearchResult, least_factors, search
from shosa.mechanics.slices.section import Layer, PointForce, Section, StripLoad, TensionCrack
from shosa.mechanics.slices.strength import AngleTable, Anisotropy, StrengthGain
from shosa.mechanics.slices.surfaces import Circle, Polyline, Surface

__all__ = [
    "AngleTable", "Anisotropy", "Circle", "Layer", "Method", "PointForce", "Polyline", "SearchKind", "SearchLimits",
    "SearchResult", "Section", "Slip", "SlopeModel", "StrengthGain", "StripLoad", "Surface", "TensionCrack", "analyse",
    "factors", "least_factors", "search",
]  # fmt: skip
