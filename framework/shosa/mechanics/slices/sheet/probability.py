"""A slope's failure probability on the sheet."""

from collections.abc import Mapping

import numpy as np

from shosa.checks import Column, Quantity, Sheet, Text, Wording
from shosa.checks.figures import Axis, Bars, Level, Plot
from shosa.checks.formula import normal_cdf, normal_quantile
from shosa.mechanics.reliability import Simulation
from shosa.mechanics.reliability.sampling import MARGIN_EDGES
from shosa.mechanics.slices.assessment import Assessment
from shosa.mechanics.slices.limit_state import BOUNDS
from shosa.mechanics.slices.model import Key
from shosa.mechanics.slices.section import Layer
from shosa.mechanics.slices.sheet.names import named

_NOTABLE_SHARE_BOUNDED = 0.01
_COARSEST_FIELD = 0.5


def write_reliability(
    sheet: Sheet, assessment: Assessment, *, prefix: str | None = "", layer_labels: Mapping[str, Wording] | None = None
) -> tuple[Quantity, Quantity | None]:
    """Returns the failure probability and the reliability index, of which there is none if no sample or all failed.

    `layer_labels` gives the words to print for layers that a check has named itself.
    """
    labels = layer_labels or {}
    sheet.note(_surfaces_used(assessment))
    _warn_of_layers_missed(sheet, assessment, labels)
    _write_field(sheet, assessment)
    found: tuple[Quantity, Quantity | None]
    if assessment.simulation is None:
        found = _write_form(sheet, assessment, prefix)
    else:
        found = _write_sampled(sheet, assessment, assessment.simulation, prefix)
    _write_variables(sheet, assessment, prefix, labels)
    if assessment.simulation and assessment.design_point is None:
        sheet.figure(Text("Safety factors of the samples"), _histogram(assessment.simulation))
    return found


def _surfaces_used(assessment: Assessment) -> Text:
    if assessment.options.surface == "critical":
        return Text(
            "The probability is that of $F$ < 1 on the one surface above. Other surfaces may fail where it does not, "
            "so the probability for the whole slope is at least this."
        )
    if assessment.simulation:
        return Text("The worst surface is searched for in every sample, so the probability is that of the whole slope.")
    return Text(
        "The probability is that of the surface with the least reliability index. It runs from $x$ = {entry:.2f} to "
        "{exit:.2f} m, and has $F$ = {factor:.3f} at the mean values.",
        entry=assessment.slip.entry[0],
        exit=assessment.slip.exit[0],
        factor=assessment.slip.factor,
    )


def _warn_of_layers_missed(sheet: Sheet, assessment: Assessment, labels: Mapping[str, Wording]) -> None:
    slip = assessment.slip
    scattered = {name for name, _ in assessment.variables}
    for index, layer in enumerate(slip.model.section.layers):
        if assessment.options.surface == "critical" and layer.name in scattered and index > slip.slices.layer.max():
            sheet.warn(
                Text(
                    "The surface does not reach {name}, whose scatter therefore plays no part. A deeper slip may be "
                    "likelier: search for every sample to find out.",
                    name=labels.get(layer.name, layer.name),
                )
            )


def _write_field(sheet: Sheet, assessment: Assessment) -> None:
    if assessment.options.random_field is None:
        return
    sheet.note(
        Text(
            "Strength varies in space. Its underlying normal field has the correlation "
            "exp(−2√((Δ$x$/$θ_h$)² + (Δ$y$/$θ_v$)²)), and is taken at points {spacing:.2g} $θ$ apart at most.",
            spacing=assessment.field_spacing,
        )
    )
    if assessment.field_spacing > _COARSEST_FIELD:
        sheet.warn(
            Text(
                "The random field is coarse beside its correlation length, which overstates the scatter of the factor."
            )
        )


def _write_form(sheet: Sheet, assessment: Assessment, prefix: str | None) -> tuple[Quantity, Quantity]:
    assert assessment.design_point
    index = sheet.value(
        Text("Reliability index"),
        "β",
        assessment.design_point.index,
        name=named(prefix, "reliability_index"),
        source=Text("FORM, converged in {count} iterations", count=assessment.design_point.iterations),
    )
    probability = sheet.formula(
        Text("Failure probability"), "P_F", normal_cdf(-index), name=named(prefix, "failure_probability"), digits=3
    )
    if any(value < BOUNDS[key[1]][0] for key, value in assessment.design_values.items()):
        sheet.warn(
            Text(
                "FORM's design point has a negative soil property, so it overstates the probability. "
                "Use a lognormal distribution, or Monte Carlo."
            )
        )
    return probability, index


def _write_sampled(
    sheet: Sheet, assessment: Assessment, simulation: Simulation, prefix: str | None
) -> tuple[Quantity, Quantity | None]:
    weighted = assessment.design_point is not None and assessment.design_point.index > 0
    source = Text("importance sampling about FORM's design points") if weighted else Text("Monte Carlo")
    sheet.seed(assessment.options.seed)
    sheet.note(Text("A negative draw is set to zero. A sample with no solution counts as a failure."))
    samples = sheet.value(
        Text("Number of samples"), "n", simulation.samples, name=named(prefix, "samples"), source=source
    )
    failures = sheet.value(
        Text("Samples with $F$ < 1"), "n_F", simulation.failures, name=named(prefix, "failures"), source=source
    )
    label, name = Text("Failure probability"), named(prefix, "failure_probability")
    if weighted:
        weights = Text("sum of the failures' density ratios, over $n$")
        probability = sheet.value(label, "P_F", simulation.probability, name=name, source=weights, digits=3)
    else:
        probability = sheet.formula(label, "P_F", failures / samples, name=name, digits=3)
    rule = Text("1.96 standard errors") if weighted else Text("Clopper & Pearson")
    low, high = simulation.interval
    for words, symbol, end, key in (
        (Text("Lower 95 % confidence limit"), "P_low", low, "failure_probability_lower"),
        (Text("Upper 95 % confidence limit"), "P_high", high, "failure_probability_upper"),
    ):
        sheet.value(words, symbol, end, name=named(prefix, key), source=rule, digits=3)
    index = None
    if assessment.index is not None:
        index = sheet.formula(
            Text("Reliability index"),
            "β",
            -normal_quantile(probability),
            name=named(prefix, "reliability_index"),
            digits=3,
        )
    elif simulation.failures == 0:
        sheet.note(
            Text("No sample failed, so only the upper limit says anything. Importance sampling reaches further.")
        )
    if not weighted:
        sheet.value(
            Text("Mean of the safety factor"),
            "μ_F",
            simulation.mean + 1,
            name=named(prefix, "mean_safety_factor"),
            source=source,
        )
        sheet.value(
            Text("Standard deviation of the safety factor"),
            "σ_F",
            simulation.sd,
            name=named(prefix, "safety_factor_sd"),
            source=source,
            digits=3,
        )
        if simulation.histogram[-1]:
            sheet.note(Text("Factors above 10 count as 10 in the mean and the standard deviation."))
        if simulation.flagged.max() > _NOTABLE_SHARE_BOUNDED * simulation.samples:
            sheet.warn(
                Text(
                    "In {share:.1f} % of the samples a property was drawn beyond its possible range. "
                    "A lognormal distribution would suit it better.",
                    share=100 * simulation.flagged.max() / simulation.samples,
                )
            )
    if simulation.unsolved:
        sheet.warn(Text("{count} of {samples} samples had no solution.", count=simulation.unsolved, samples=samples))
    return probability, index


def _write_variables(sheet: Sheet, assessment: Assessment, prefix: str | None, labels: Mapping[str, Wording]) -> None:
    columns = [
        Column(heading=Text("Variable")),
        Column(heading=Text("Unit")),
        Column(heading=Text("Mean")),
        Column(heading=Text("Standard deviation")),
        Column(heading=Text("Sensitivity $α$"), decimals=3),
        Column(heading=Text("Share $α$²"), unit="%", decimals=1),
    ]
    rows: list[list[Wording | float]] = []
    for key, variable in assessment.variables.items():
        unit = Layer.unit_of(key[1]) if key[1] in Layer.model_fields else None
        alpha = assessment.sensitivities[key]
        rows.append(
            [_label(key, labels), unit.symbol if unit else "", variable.mean, variable.sd, alpha, 100 * alpha**2]
        )
    extras = []
    if assessment.design_values:
        extras.append((Text("Design point"), list(assessment.design_values.values())))
    if assessment.simulation:
        extras.append((Text("Draws out of range"), assessment.simulation.flagged.tolist()))
    for heading, cells in extras:
        columns.append(Column(heading=heading))
        for row, cell in zip(rows, cells, strict=True):
            row.append(cell)
    caption = Text("Random variables. $α$ is positive where a rise makes the slope safer")
    sheet.table(caption, columns, rows, name=named(prefix, "sensitivities"))


def _label(key: Key, labels: Mapping[str, Wording]) -> Wording:
    name, quantity = key
    label = Layer.entry_of(quantity).label if quantity in Layer.model_fields else Text("Factor on cohesion")
    return Text("{layer}: {quantity}", layer=labels.get(str(name), str(name)), quantity=label) if name else label


def _histogram(simulation: Simulation) -> Plot:
    # Every one of these widths keeps a class edge at F = 1.
    merged = next((count for count in (1, 2, 5, 10) if simulation.sd < 0.08 * count), 20)
    counts, edges = simulation.histogram.reshape(-1, merged).sum(axis=1), MARGIN_EDGES[::merged] + 1
    width, used = edges[1] - edges[0], np.flatnonzero(counts)
    return Plot(
        x=Axis(label=Text("Safety factor")),
        y=Axis(label=Text("Share of the samples (%)")),
        marks=(
            Bars(position=edges[used] + width / 2, length=100 * counts[used] / simulation.samples, width=width),
            Level(x=1, label=Text("$F$ = 1")),
        ),
        height=48,
    )
