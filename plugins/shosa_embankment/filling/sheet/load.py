"""The part of the sheet that says what the settlement does to the load, and what the site's tests supplied."""

from shosa.checks import Column, Quantity, Sheet, Text
from shosa.sitedata import SOIL_PROPERTIES, SoilProperty
from shosa_embankment.filling.inputs.fill import FillingInputs
from shosa_embankment.filling.inputs.laboratory import curves_within, tests_within
from shosa_embankment.filling.limits import refuse_overload
from shosa_embankment.filling.model.settling import Settling
from shosa_embankment.filling.zones import hold_to_treatment

_TESTED: tuple[SoilProperty, ...] = ("compression_index", "void_ratio", "yield_stress", "consolidation_coefficient")


def write_load(settling: Settling, sheet: Sheet) -> None:
    """The make-up fill, the buoyancy, and the pressure that is left on the ground."""
    inputs, loading = settling.inputs, settling.loading
    sheet.heading(Text("Load of the fill"))
    thickness = sheet.value(
        Text("Height of the fill"), "H", inputs.stages[-1].height, "m", source=Text("the last stage")
    )
    if inputs.make_up_fill:
        source = Text("equal to the final settlement that it leads to")
        extra = sheet.value(Text("Make-up fill"), "ΔH", loading.make_up, "m", name="make_up_height", source=source)
        thickness = sheet.formula(Text("Thickness of fill placed"), "H_t", thickness + extra, "m")
        sheet.own_method(Text("The make-up fill is placed with the last stage, between the same shoulders."))
    else:
        sheet.assume(Text("No fill makes up for the settlement, so the crest ends below the last stage's height."))
    pressure = sheet.input("fill_unit_weight") * thickness
    if inputs.buoyancy is False:
        sheet.assume(Text("The fill gets no relief as it sinks below the water."))
    else:
        pressure = pressure - _relief(sheet, loading.relief)
    sheet.formula(Text("Lasting pressure under the crest"), "q_f", pressure, "kPa", name="fill_pressure")


def write_settled_load(settling: Settling, sheet: Sheet) -> None:
    """For a check of stability, which knows the settlement only where the layers have a compressibility."""
    hold_to_treatment(settling, sheet)
    if not settling.inputs.settles:
        sheet.assume(Text("No compressibility is given, so any fill that makes up for settlement is in the heights."))
        return
    refuse_overload(settling)
    write_load(settling, sheet)
    sheet.note(Text("Buoyancy lessens the gain of strength, and never the weight that drives a slip."))
    write_tests(settling.inputs, sheet)


def write_tests(inputs: FillingInputs, sheet: Sheet) -> None:
    """How many of the site's tests lie in each undrained layer."""
    if inputs.site is None:
        return
    site = inputs.site.data
    for name in _TESTED:
        for warning in site.property_warnings.get(name, ()):
            sheet.warn(warning, kind="data")
    sheet.own_method(
        Text(
            "What an undrained layer leaves out comes from the tests within its depths: the mean of their curves, "
            "or else of their $C_c$, $e_0$ and $p_c$ − $σ′_0$, and the geometric mean of their $c_v$."
        )
    )
    sheet.assume(Text("The boreholes start at the original ground."))
    sheet.table(
        Text("Number of tests in each layer"),
        [
            Column(heading=Text("Layer")),
            Column(heading=Text("Compression curve")),
            *(Column(heading=SOIL_PROPERTIES[name].label) for name in _TESTED),
        ],
        [
            (layer.name, len(curves_within(site, top, base)), *(len(tests_within(site, n, top, base)) for n in _TESTED))
            for layer, top, base in zip(inputs.layers, inputs.depths, inputs.depths[1:], strict=False)
            if layer.undrained
        ],
        name="tests",
    )


def _relief(sheet: Sheet, relief: float) -> Quantity:
    sheet.own_method(
        Text(
            "The fill that ends below the water table loses the weight of that water. The relief is that of the "
            "immediate and primary settlement, and is shared among the stages from the start."
        )
    )
    source = Text("$γ_w$ times the settlement below the water table")
    return sheet.value(Text("Relief by buoyancy"), "q_b", relief, "kPa", name="buoyant_relief", source=source)
