"""Slope stability by the method of slices. `shosa.mechanics.slices.sheet` writes its results on a calculation sheet."""

from shosa.mechanics.slices.analysis import Slip, analyse, factors
from shosa.mechanics.slices.assessment import Assessment, assess
from shosa.mechanics.slices.left_out import LowerFactor, continued_level, lower_factors
from shosa.mechanics.slices.limit_state import draw
from shosa.mechanics.slices.limits import SearchLimits
from shosa.mechanics.slices.model import Method, SlopeModel
from shosa.mechanics.slices.sample_search import least_factors
from shosa.mechanics.slices.screening import ScreenedFactors, screened_factors
from shosa.mechanics.slices.searching import SearchKind, SearchResult, search
from shosa.mechanics.slices.section import Layer, PointForce, Section, StripLoad, TensionCrack
from shosa.mechanics.slices.strength import AngleTable, Anisotropy, StrengthGain
from shosa.mechanics.slices.surfaces import Circle, Polyline, Surface
from shosa.mechanics.slices.uncertainty import Reliability, without_sample_sizes
from shosa.mechanics.slices.weak_layers import along_weak_layer, search_for_weak_layers

__all__ = [
    "AngleTable", "Anisotropy", "Assessment", "Circle", "Layer", "LowerFactor", "Method", "PointForce", "Polyline",
    "Reliability", "ScreenedFactors", "SearchKind", "SearchLimits", "SearchResult", "Section", "Slip", "SlopeModel",
    "StrengthGain", "StripLoad", "Surface", "TensionCrack", "along_weak_layer", "analyse", "assess", "continued_level",
    "draw", "factors", "least_factors", "lower_factors", "screened_factors", "search", "search_for_weak_layers",
    "without_sample_sizes",
]  # fmt: skip
