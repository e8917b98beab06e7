"""The ways in which a calculation can treat the strength of the layers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from shosa.mechanics.slices import Anisotropy
from shosa_embankment.filling.equations.corrections import CORRECTIONS, CorrectionName, capped
from shosa_embankment.filling.inputs.fill import FillingInputs
from shosa_embankment.filling.inputs.gain import DuncanSeed
from shosa_embankment.filling.inputs.ground import GroundLayer


@dataclass(frozen=True)
class Strength:
    """c = initial_factor · c_0 f(α) + gain_factor · s(α) Σ Δp U, in one undrained layer.

    `cap` is a dropped factor for anisotropy, which still limits f and s.
    """

    initial_factor: float = 1.0
    anisotropy: Anisotropy | None = None
    gain_factor: float = 1.0
    gain: DuncanSeed | float | None = None
    cap: float = 1.0

    def initial_ratio(self, inclination: Any) -> Any:
        """f(α)."""
        if self.anisotropy is None:
            return np.ones(np.shape(inclination))
        return capped(self.anisotropy.on_plane(inclination), 1.0, self.cap)

    def gain_ratio(self, inclination: Any) -> Any:
        """s(α)."""
        if isinstance(self.gain, DuncanSeed):
            return capped(self.gain.ratio(inclination), self.gain.in_compression, self.cap)
        return np.full(np.shape(inclination), self.gain or 0.0)


ByInclination: TypeAlias = Callable[[Any], Any]
# By the index of each undrained layer.
Treatment: TypeAlias = dict[int, Strength]


def undrained_layers(inputs: FillingInputs) -> dict[int, GroundLayer]:
    """The layers that have an undrained strength, by index."""
    return {index: layer for index, layer in enumerate(inputs.layers) if layer.undrained_strength is not None}


def direct(inputs: FillingInputs, name: CorrectionName) -> Treatment:
    """Moro & Shogaki's method: all that the layers give is modelled, and the correction covers the rest."""
    return {index: direct_strength(layer, name) for index, layer in undrained_layers(inputs).items()}


def direct_strength(layer: GroundLayer, name: CorrectionName) -> Strength:
    """One layer of `direct`."""
    product = CORRECTIONS[name].product
    return Strength(
        initial_factor=product(anisotropy_modelled=layer.anisotropy is not None, gain_modelled=layer.gains),
        anisotropy=layer.anisotropy,
        gain_factor=product(anisotropy_modelled=layer.duncan_seed is not None, gain_modelled=True),
        gain=layer.duncan_seed or layer.strength_gain_ratio,
    )


def judged(inputs: FillingInputs) -> Treatment:
    """The paper's method with its correction, such that dropping the factor for anisotropy raises nothing."""
    return {index: judged_strength(layer, inputs.correction) for index, layer in undrained_layers(inputs).items()}


def judged_strength(layer: GroundLayer, name: CorrectionName) -> Strength:
    """One layer of `judged`."""
    cap = CORRECTIONS[name].anisotropy if layer.anisotropy or layer.duncan_seed else 1.0
    return replace(direct_strength(layer, name), cap=cap)


def isotropic(inputs: FillingInputs, name: CorrectionName) -> Treatment:
    """The method as its author has it. The conventional one has no gain, and Asaoka's has a factor for it."""
    with_gain = name in ("hanzawa", "tsuchida")
    factor = CORRECTIONS[name].product(anisotropy_modelled=False, gain_modelled=with_gain)
    return {
        index: Strength(factor, None, factor, compression_gain(layer) if with_gain else None)
        for index, layer in undrained_layers(inputs).items()
    }


def compression_gain(layer: GroundLayer) -> float | None:
    """The c_u/p that a compression test on a vertical specimen would measure."""
    return layer.strength_gain_ratio if layer.duncan_seed is None else layer.duncan_seed.in_compression


def directional_ratios(strengths: Mapping[str, Strength]) -> tuple[dict[str, ByInclination], dict[str, ByInclination]]:
    """f(α) of the anisotropic layers and s(α) of those that gain, by name."""
    return (
        {name: item.initial_ratio for name, item in strengths.items() if item.anisotropy is not None},
        {name: item.gain_ratio for name, item in strengths.items() if item.gain is not None},
    )
