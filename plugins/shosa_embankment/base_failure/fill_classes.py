"""The five classes of fill in Matsuo & Kuroda's section 4(3)."""

from typing import NamedTuple

from shosa.checks import Text


class FillClass(NamedTuple):
    cov: float
    description: Text


FILL_CLASSES = {
    "a": FillClass(0.01, Text("selected material, placed with care; 1.65 to 1.75 t/m³")),
    "b": FillClass(0.0175, Text("ordinary material, placed with some care; 1.6 to 1.8 t/m³")),
    "c": FillClass(0.0412, Text("ordinary material and workmanship; 1.5 to 1.9 t/m³")),
    "d": FillClass(0.039, Text("varied material or somewhat rough work; 1.6 to 2.0 t/m³")),
    "e": FillClass(0.075, Text("gravelly mixed soils and rough work; 1.4 to 2.2 t/m³")),
}
