"""What puts a fill beyond the checks: a wrong unit, or too great a strain."""

from itertools import groupby

import numpy as np

from shosa.checks import OutOfScope, Text
from shosa_embankment.filling.equations.compression import Array, strain_under
from shosa_embankment.filling.inputs.fill import FillingInputs
from shosa_embankment.filling.inputs.ground import (
    COEFFICIENT_KEYS,
    COMPRESSION_KEYS,
    USUAL_COEFFICIENTS,
    GroundLayer,
    mean_of,
)
from shosa_embankment.filling.model.column import Column
from shosa_embankment.filling.model.settling import Settling

# In m²/day. Beyond these no soil that consolidates has been measured, whatever unit was written.
_POSSIBLE_COEFFICIENTS = (1e-7, 2.0)
GREATEST_STRAIN = 0.6
# A curve may be continued by this factor on its last stress.
_BEYOND_CURVE = 1.1


def refuse_wrong_unit(inputs: FillingInputs, *, slow_is_unsafe: bool) -> None:
    """Too high a c_v gains strength and ends the settlement too soon. Too low a one puts it off beyond any date."""
    for layer in inputs.layers:
        for key in layer.given(*COEFFICIENT_KEYS):
            value = mean_of(getattr(layer, key))
            least, most = _POSSIBLE_COEFFICIENTS if layer.has_unit(key) else USUAL_COEFFICIENTS
            too_fast = value > most * (1 + 1e-9) if layer.has_unit(key) else value >= most
            if too_fast or (slow_is_unsafe and value < least):
                raise OutOfScope(
                    Text(
                        "The {key} of {name} is {value:g} m²/day, which looks like a wrong unit. Write it with its "
                        'unit, such as "100 cm2/day" or "3 m2/year". For soil that is really faster than {most:g} '
                        'm²/day, write "{most:g} m2/day", or give it a friction_angle so that it drains at once.',
                        key=key,
                        name=layer.name,
                        value=value,
                        most=_POSSIBLE_COEFFICIENTS[1],
                    )
                )


def refuse_overload(settling: Settling) -> None:
    """Under the lasting fill, no soil may lose most of its thickness, nor any curve be run off its end."""
    column, added = settling.column, settling.centre.added(settling.loading)
    lasting = added[: len(settling.inputs.stages)].sum(axis=0)
    refuse_great_strain(column, column.thickness * strain_under(column.soil(modulus=settling.centre.modulus), lasting))
    greatest = (column.initial + added.sum(axis=0)) * (settling.centre.modulus == 0)
    for layer, cells in zip(settling.inputs.layers, column.cells, strict=True):
        if (curve := column.curves.get(layer.name)) and greatest[cells].max() > _BEYOND_CURVE * curve.stresses[-1]:
            raise OutOfScope(
                Text(
                    "The compression curve of {name} ends at {last:g} kPa, but the stress reaches {stress:.0f} kPa. "
                    "Check its unit, or give a test that goes so far.",
                    name=layer.name,
                    last=float(curve.stresses[-1]),
                    stress=float(greatest[cells].max()),
                )
            )


def refuse_great_strain(column: Column, settlement: Array) -> None:
    """`settlement` (m) is by cell. The parts of a split soil count as one."""
    layers = column.inputs.layers
    for _, run in groupby(range(len(layers)), key=lambda index: _compression(layers[index])):
        indices = list(run)
        cells = column.cells_of(range(indices[0], indices[-1] + 1))
        thickness, voids = float(column.thickness[cells].sum()), column.void_ratio[cells]
        pores = np.average(voids / (1 + voids), weights=column.thickness[cells]) or 1.0
        if not settlement[cells].sum() <= min(GREATEST_STRAIN, pores) * thickness:
            raise OutOfScope(
                Text(
                    "The layer {name} would settle {settlement:.2f} m of its {thickness:g} m, which its pores or a "
                    "theory of small strain cannot give. Check the unit of its compressibility, and its yield stress.",
                    name=layers[indices[0]].name,
                    settlement=float(settlement[cells].sum()),
                    thickness=thickness,
                )
            )


def _compression(layer: GroundLayer) -> tuple[object, ...]:
    return tuple(getattr(layer, key) for key in (*COMPRESSION_KEYS, "void_ratio", "elastic_modulus"))
