"""Taking values from the tests of boreholes."""

from collections.abc import Iterator, Sequence
from typing import Any, Self, TypeAlias

from pydantic import model_validator

from shosa.checks import Length, Text, Wording, entry
from shosa.sitedata.inputs.site import BoreholeSource
from shosa.sitedata.logs import tidy_layers, tidy_strengths, tidy_tests
from shosa.sitedata.model import Borehole, SoilClass
from shosa.sitedata.notes import Notes
from shosa.sitedata.reading import Reading

# Where a row came from, and its values by name. A blank cell of an optional column is absent.
Found: TypeAlias = tuple[str, dict[str, Any]]

TESTED = ("unconfined_strength", "undrained_strength", "n_value")


class BoreholeTests(BoreholeSource):
    """The keys that choose among the tests."""

    depth: tuple[Length, Length] | None = entry(
        Text("Range of depth"), default=None, ge=0, help="[top, bottom], both included."
    )
    soil: SoilClass | None = entry(Text("Soil class"), default=None, help="Only tests in layers of this class.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.depth and self.depth[0] > self.depth[1]:
            raise ValueError("depth: give [top, bottom], with the smaller depth first")
        return self

    def _in_depth(self, depth: float | None) -> bool:
        return self.depth is None or (depth is not None and self.depth[0] - 1e-9 <= depth <= self.depth[1] + 1e-9)

    def _test_rows(
        self, logs: Sequence[Reading], names: Sequence[str], tested: str, notes: Notes, warnings: list[Wording]
    ) -> Iterator[Found]:
        """A row for each test of the kind `tested`, with those of its borehole, chainage and depth in `names`."""
        holes = self._all_holes(logs, notes)
        for hole in self._placed(holes, notes, warnings) if "chainage" in names or self.route else self._chosen(holes):
            layered = Borehole(name="", layers=tidy_layers(hole, self.soil_classes, notes) if self.soil else ())
            count = 0
            for depth, value in self._tests(hole, tested, notes):
                layer = layered.layer_at(depth)
                if self._in_depth(depth) and (self.soil is None or (layer and layer.soil == self.soil)):
                    count += 1
                    known = {tested: value, "borehole": hole.name, "chainage": hole.chainage, "depth": depth}
                    yield f"{hole.name} at {depth:g} m", {name: known[name] for name in names}
            if not count and self.boreholes is not None:
                notes.add(Text("Chosen boreholes that gave no value"), hole.name)

    def _tests(self, hole: Borehole, name: str, notes: Notes) -> list[tuple[float, float]]:
        if name == "n_value":
            return [(t.depth, t.n_value) for t in tidy_tests(hole, self.refusal_cap, notes) if t.n_value is not None]
        strengths = tidy_strengths(hole, notes)
        if name == "undrained_strength":
            return [(test.depth, test.undrained_strength) for test in strengths]
        if any(test.kind == "triaxial" for test in strengths):
            notes.add(Text("Triaxial tests were not counted among the unconfined ones"), hole.name)
        return [(test.depth, test.value) for test in strengths if test.kind == "unconfined"]
