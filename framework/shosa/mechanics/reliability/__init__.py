"""Failure probabilities of any limit state: FORM, Monte Carlo and importance sampling."""

from shosa.mechanics.reliability.distribution import JointDistribution
from shosa.mechanics.reliability.first_order import DesignPoint, Margin, form
from shosa.mechanics.reliability.sampling import Margins, Simulation, simulate

__all__ = ["DesignPoint", "JointDistribution", "Margin", "Margins", "Simulation", "form", "simulate"]
