"""Figures of `cement_ground.bearing_capacity`."""

from collections.abc import Sequence

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Area, Arrows, Axis, Band, Line, Mark, Mesh, Plot
from shosa_cement_ground.bearing_capacity.simulation import Simulation
from shosa_cement_ground.limit_analysis.mesh import DEPTH, HALF_WIDTH, Floats, named_mesh
from shosa_cement_ground.samples import Distribution, histogram_marks

_FOOTING_HEIGHT = 0.12
_LONGEST_ARROW = 0.2
_MOST_POINTS = 200


def ground_plots(simulation: Simulation, width: float, strength: float | None) -> list[Plot]:
    """The weakest realisation's mechanism and dissipation, after its strength unless `strength` is None."""
    mesh = named_mesh("standard")
    footing = Area(
        x=np.array([-0.5, 0.5, 0.5, -0.5]) * width,
        y=np.array([0, 0, _FOOTING_HEIGHT, _FOOTING_HEIGHT]) * width,
        material="structure",
    )

    def section(title: Text, mark: Mark, reach: float, depth: float) -> Plot:
        return Plot(
            x=Axis(label=Text("Distance from the footing's centre (m)"), limits=(-reach * width, reach * width)),
            y=Axis(label=Text("Height (m)"), limits=(-depth * width, 2 * _FOOTING_HEIGHT * width)),
            marks=(footing, mark),
            title=title,
            to_scale=True,
        )

    def shaded(values: Floats, label: Text) -> Mesh:
        x, y = width * mesh.nodes.T
        return Mesh(x=x, y=y, triangles=mesh.triangles.ravel(), values=values, label=label)

    places, shifts = _movement(simulation.velocities)
    arrows = Arrows(x=width * places[0], y=width * places[1], dx=width * shifts[0], dy=width * shifts[1])
    # The mechanism fills its plots, which keep the proportions of the whole block.
    zoom = min(1, max(0.5, *((np.abs(places).max(axis=1) + _LONGEST_ARROW) / [HALF_WIDTH, DEPTH])))
    # The footing's corners dissipate so much that a linear scale would show nothing else.
    intensity = shaded(np.sqrt(simulation.dissipation / simulation.dissipation.max()).round(3), Text("√($D$/$D_max$)"))
    plots = [
        section(Text("Collapse mechanism: velocities"), arrows, zoom * HALF_WIDTH, zoom * DEPTH),
        section(Text("Plastic dissipation $D$"), intensity, zoom * HALF_WIDTH, zoom * DEPTH),
    ]
    if strength is not None:
        field = shaded(strength * simulation.strengths, Text("$c_u$ (kPa)"))
        plots.insert(0, section(Text("Undrained shear strength"), field, HALF_WIDTH, DEPTH))
    return plots


def histogram_plot(title: Text, factors: Floats, fits: Sequence[Distribution], limits: tuple[float, float]) -> Plot:
    return Plot(
        x=Axis(label=Text("Bearing capacity factor $N_c$"), limits=limits),
        y=Axis(label=Text("Number of realisations")),
        marks=tuple(histogram_marks(factors, fits)),
        title=title,
        height=48,
    )


def convergence_plots(samples: Sequence[tuple[Text, Floats]]) -> list[Plot]:
    """Equations 2 and 3 as the realisations accumulate."""
    total = len(samples[0][1])
    counts = np.unique(np.linspace(2, total, _MOST_POINTS).round().astype(int))
    bands: list[Mark] = []
    means: list[Mark] = []
    deviations: list[Mark] = []
    for tone, (label, factors) in enumerate(samples):
        mean = np.array([factors[:count].mean() for count in counts])
        sd = np.array([factors[:count].std(ddof=1) for count in counts])
        error = sd / np.sqrt(counts)
        band_label = None if tone else Text("± 1 standard error")
        bands.append(Band(x=counts, low=mean - error, high=mean + error, tone=0, label=band_label))
        means.append(Line(x=counts, y=mean, label=label, tone=tone))
        deviations.append(Line(x=counts, y=sd, label=label, tone=tone))
    x = Axis(label=Text("Number of realisations"))
    return [
        Plot(x=x, y=Axis(label=Text("Mean of $N_c$")), marks=(*bands, *means), height=48),
        Plot(x=x, y=Axis(label=Text("Standard deviation of $N_c$")), marks=tuple(deviations), height=48),
    ]


def _movement(velocities: Floats) -> tuple[Floats, Floats]:
    """The centre and the arrow of each square of the mesh that moves, as (coordinate, square)."""
    centres = named_mesh("standard").centroids.reshape(-1, 4, 2).mean(axis=1).T
    mean = velocities.reshape(2, -1, 4).mean(axis=-1)
    speed = np.hypot(*mean)
    moving = speed > 0.03 * speed.max()
    return centres[:, moving], _LONGEST_ARROW / speed.max() * mean[:, moving]
