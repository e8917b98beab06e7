"""Site data: the model of a site, and the input types that read it from the files as they are delivered."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from shosa.sitedata.drawing import log_figure, log_marks
    from shosa.sitedata.inputs.from_table import FromTable
    from shosa.sitedata.inputs.plate import PlateInput
    from shosa.sitedata.inputs.rainfall import RainfallInput
    from shosa.sitedata.inputs.site import SiteInput
    from shosa.sitedata.inputs.soil_tests import SoilTestsInput
    from shosa.sitedata.inputs.surveyed_line import SurveyedLine
    from shosa.sitedata.inspection import Inspection, inspect_site_data
    from shosa.sitedata.model import (
        Borehole,
        LabStrength,
        Layer,
        Measurement,
        OedometerStep,
        OedometerTest,
        Site,
        SoilClass,
        SoilTest,
        SptTest,
        WaterLevel,
    )
    from shosa.sitedata.plate import PlateRecord
    from shosa.sitedata.properties import SOIL_PROPERTIES, PropertyDescription, SoilProperty
    from shosa.sitedata.rainfall import RainfallSeries
    from shosa.sitedata.reading import Reader, Reading
    from shosa.sitedata.soils import chosen_class

# Imported on first use: most checks only offer to read files, and need not wait for the readers.
_HOMES = {
    "drawing": ("log_figure", "log_marks"),
    "inputs.from_table": ("FromTable",),
    "inputs.plate": ("PlateInput",),
    "inputs.rainfall": ("RainfallInput",),
    "inputs.site": ("SiteInput",),
    "inputs.soil_tests": ("SoilTestsInput",),
    "inputs.surveyed_line": ("SurveyedLine",),
    "inspection": ("Inspection", "inspect_site_data"),
    "model": (
        "Borehole", "LabStrength", "Layer", "Measurement", "OedometerStep", "OedometerTest", "Site",
        "SoilClass", "SoilTest", "SptTest", "WaterLevel",
    ),
    "plate": ("PlateRecord",),
    "properties": ("SOIL_PROPERTIES", "PropertyDescription", "SoilProperty"),
    "rainfall": ("RainfallSeries",),
    "reading": ("Reader", "Reading"),
    "soils": ("chosen_class",),
}  # fmt: skip

__all__ = [
    "SOIL_PROPERTIES", "Borehole", "FromTable", "Inspection", "LabStrength", "Layer", "Measurement", "OedometerStep",
    "OedometerTest", "PlateInput", "PlateRecord", "PropertyDescription", "RainfallInput", "RainfallSeries", "Reader",
    "Reading", "Site", "SiteInput", "SoilClass", "SoilProperty", "SoilTest", "SoilTestsInput", "SptTest",
    "SurveyedLine", "WaterLevel", "chosen_class", "inspect_site_data", "log_figure", "log_marks",
]  # fmt: skip

if not TYPE_CHECKING:  # Hidden, so that a type checker still reports a misspelt name.

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{home}"), name)
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
