"""Figures of `cement_ground.bearing_capacity`."""

from collections.abc import Sequence

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Area, Arrows, Axis, Band, Line, Mark, Mesh, Plot
from shosa_cement_ground.limit_analysis.mesh import DEPTH, HALF_WIDTH, Floats, Mask, named_mesh
from shosa_cement_ground.limit_analysis.simulation import MECHANISM_SHARE, Simulation
from shosa_cement_ground.samples.equations import Distribution
from shosa_cement_ground.samples.figures import histogram_marks

_FOOTING_HEIGHT = 0.12
_LONGEST_ARROW = 0.16
# Ground slower than this, relative to the footing, gets no arrow.
_LEAST_SPEED = 0.05
_CORE_SHARE = 0.5
_MOST_POINTS = 200


def ground_plots(simulation: Simulation, width: float, strength: float | None) -> list[Plot]:
    """The weakest realisation's mechanism and dissipation, after its strength unless `strength` is None."""
    mesh = named_mesh("standard")
    footing = Area(
        x=np.array([-0.5, 0.5, 0.5, -0.5]) * width,
        y=np.array([0, 0, _FOOTING_HEIGHT, _FOOTING_HEIGHT]) * width,
        material="structure",
    )

    def section(title: Text, marks: Sequence[Mark], zoom: float) -> Plot:
        reach, depth = zoom * HALF_WIDTH * width, zoom * DEPTH * width
        return Plot(
            x=Axis(label=Text("Distance from the footing's centre (m)"), limits=(-reach, reach)),
            y=Axis(label=Text("Height (m)"), limits=(-depth, 1.5 * _FOOTING_HEIGHT * width)),
            marks=(footing, *marks),
            title=title,
            to_scale=True,
        )

    def zone(triangles: Mask, share: float, tone: int) -> Area:
        outlines = np.pad(width * mesh.corners[triangles], ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)
        x, y = outlines.reshape(-1, 2).T
        return Area(x=x, y=y, tone=tone, label=Text("{share:g} % of the dissipation", share=100 * share))

    plastic, core = (_most_dissipating(simulation.dissipation, share) for share in (MECHANISM_SHARE, _CORE_SHARE))
    marks: list[Mark] = [zone(plastic, MECHANISM_SHARE, 0), zone(core, _CORE_SHARE, 1)]
    x, y, dx, dy = width * _movement(simulation.velocities)
    if x.size:
        marks.append(Arrows(x=x, y=y, dx=dx, dy=dy, label=Text("Velocity (length as its square root)")))
    # The mechanism fills its plot, which keeps the proportions of the whole block.
    extent = np.abs(mesh.corners[plastic]).max(axis=(0, 1)) + _LONGEST_ARROW / 2
    mechanism = section(Text("Collapse mechanism"), marks, min(1, max(extent / [HALF_WIDTH, DEPTH])))
    if strength is None:
        return [mechanism]
    x, y = width * mesh.nodes.T
    values = strength * simulation.strengths
    field = Mesh(x=x, y=y, triangles=mesh.triangles.ravel(), values=values, label=Text("$c_u$ (kPa)"))
    return [section(Text("Undrained shear strength"), [field], 1), mechanism]


def histogram_plot(title: Text, factors: Floats, fits: Sequence[Distribution], limits: tuple[float, float]) -> Plot:
    """One bound's N_c, with the distributions fitted to it."""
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


def _most_dissipating(dissipation: Floats, share: float) -> Mask:
    """The fewest triangles that hold `share` of the dissipation."""
    ranked = np.sort(dissipation)[::-1]
    return np.asarray(dissipation >= ranked[np.searchsorted(np.cumsum(ranked), share)])


def _movement(velocities: Floats) -> Floats:
    """x, y, dx and dy of an arrow for each square of the mesh that moves."""
    centres = named_mesh("standard").centroids.reshape(-1, 4, 2).mean(axis=1).T
    mean = velocities.reshape(2, -1, 4).mean(axis=-1)
    speed = np.hypot(*mean)
    moving = speed > _LEAST_SPEED
    # Ground squeezed out at the footing's corners is so fast that a linear scale would show nothing else.
    return np.vstack([centres[:, moving], _LONGEST_ARROW * mean[:, moving] / np.sqrt(speed[moving] * speed.max())])
