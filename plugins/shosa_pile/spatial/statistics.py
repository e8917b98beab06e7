"""The statistics of one layer, with the thesis's typical values where its own data are too few."""

from functools import cached_property

import numpy as np

from shosa.mechanics.random_field import ExponentialCorrelation
from shosa_pile.arrays import Floats
from shosa_pile.spatial import autocorrelation
from shosa_pile.spatial.autocorrelation import Correlogram, Extrapolation, Stage
from shosa_pile.spatial.equations import coefficient_of_variation
from shosa_pile.spatial.layer import REPEATABILITY, LayerModel
from shosa_pile.spatial.samples import Samples
from shosa_pile.spatial.screening import LEAST_TO_SCREEN, SIGNIFICANCE, screen

TYPICAL_HORIZONTAL = 15.0
# The middle of the 1 to 5 m of section 3.2.
TYPICAL_VERTICAL = 3.0
# The mean of the 14 rows of table 3.2.
TYPICAL_COV = 0.46


class LayerStatistics:
    """Screens a layer's tests and describes the rest. `tops` is the depth of the layer's top at each test."""

    def __init__(self, tests: Samples, tops: Floats | None = None, significance: float = SIGNIFICANCE) -> None:
        self.tests = tests
        self.screening = screen(tests.n_value, significance)
        self.samples = tests[self.screening.kept]
        self._depth_in_layer = (tests.depth if tops is None else tests.depth - tops)[self.screening.kept]
        values = self.samples.n_value
        self.mean = float(values.mean())
        self.largest_kept = float(values.max())
        self.sd = float(values.std(ddof=1)) if len(values) > 1 else None
        self.measured_cov: float | None = (
            coefficient_of_variation(self.sd, self.mean) if self.sd is not None and self.mean > 0 else None
        )
        # A layer of refusals scatters less than the test repeats only because its values are capped.
        self.cov = max(self.measured_cov or 0, TYPICAL_COV if len(values) < LEAST_TO_SCREEN else REPEATABILITY)

    @property
    def sample_size(self) -> int:
        """The tests behind `cov`. The typical value, which bounds it where they are fewer, counts as six."""
        return max(len(self.samples), LEAST_TO_SCREEN)

    @property
    def removed_values(self) -> Floats:
        return self.tests.n_value[np.array(self.screening.removed, dtype=np.intp)]

    @cached_property
    def vertical(self) -> Correlogram:
        return autocorrelation.vertical_correlogram(self.samples)

    @cached_property
    def stages(self) -> list[Stage]:
        return autocorrelation.horizontal_stages(self.samples, self._depth_in_layer)

    @cached_property
    def extrapolation(self) -> Extrapolation | None:
        """None unless all the boreholes together show a correlation: a thinned set alone would show it by chance."""
        points = [(stage.spacing, stage.correlogram.distance) for stage in self.stages if stage.correlogram.distance]
        return autocorrelation.extrapolate(points) if points and self.stages[0].correlogram.distance else None

    @property
    def horizontal_distance(self) -> float:
        if self.extrapolation is None:
            return TYPICAL_HORIZONTAL
        return min(self.extrapolation.distance, self.extrapolation.points[0][1])

    @property
    def vertical_distance(self) -> float:
        return self.vertical.distance or TYPICAL_VERTICAL

    def model(self, correlation: ExponentialCorrelation | None = None) -> LayerModel:
        """With the fitted correlation, unless one is given."""
        correlation = correlation or ExponentialCorrelation.from_decay_lengths(
            horizontal=self.horizontal_distance, vertical=self.vertical_distance
        )
        return LayerModel(self.samples, self.mean, self.cov, correlation, self.sample_size)
