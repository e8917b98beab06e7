"""Why a pile gets no verdict."""

import numpy as np

from shosa.checks import InputError, OutOfScope, Text
from shosa_pile.capacity.equations.assessment import Assessment
from shosa_pile.capacity.equations.basis import Demand
from shosa_pile.capacity.equations.foundation import Foundation
from shosa_pile.ground.profiles import Ground


def refuse_unknown_ground(ground: Ground, demand: Demand) -> None:
    """Raises `OutOfScope` for a pile that goes deeper than the ground is known."""
    if demand.length is not None and demand.length > ground.depth + 1e-6:
        raise OutOfScope(
            Text(
                "The pile is {length} m long, but the ground is known to only {depth:.1f} m below its head.",
                length=demand.length,
                depth=ground.depth,
            )
        )


def refuse_unfit_pile(foundation: Foundation) -> None:
    """Raises where no length can be tried, the tip does not bear as it must, or the rule lacks a strength."""
    assessment = foundation.compression
    pile, row = assessment.pile, assessment.row
    if assessment.demand.length is None and not assessment.tried.any():
        if assessment.bearing[-1]:
            depth = pile.lengths[-1]
            raise OutOfScope(
                Text("The logs end {depth:.1f} m below the pile head, short of the least length.", depth=depth)
            )
        raise OutOfScope(Text("No length within the logs ends in a good bearing stratum."))
    if not assessment.bearing[row]:
        raise OutOfScope(
            Text(
                "An end-bearing pile needs N of 30 in sand or 20 in clay, and this tip has {n_value:.1f}. "
                "Check it as a friction pile.",
                n_value=assessment.parts.tip_n[row],
            )
        )
    unknown = np.isnan(assessment.resistance.ultimate)
    if unknown[row]:
        _ask_for_strength(assessment, row)
    if assessment.demand.length is None and not foundation.passes and (unknown & assessment.tried).any():
        _ask_for_strength(assessment, int(np.argmax(unknown & assessment.tried)))


def _ask_for_strength(assessment: Assessment, row: int) -> None:
    places = [*np.flatnonzero(np.isnan(assessment.resistance.unit_shaft[row])), assessment.resistance.tip_layer[row]]
    keys = (
        "undrained_strength or unconfined_strength" if assessment.demand.station is None else "use_laboratory_strengths"
    )
    raise InputError(
        f"{assessment.basis.source.factors.id} needs the strength of the clay in layer "
        f"{assessment.pile.layers[places[0]].name}. Give {keys}, or strength_per_blow."
    )
