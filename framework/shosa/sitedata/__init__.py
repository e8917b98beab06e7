"""Site data: the model of a site, and the input types that read it from the files as they are delivered."""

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

__all__ = [
    "SOIL_PROPERTIES", "Borehole", "FromTable", "Inspection", "LabStrength", "Layer", "Measurement", "OedometerStep",
    "OedometerTest", "PlateInput", "PlateRecord", "PropertyDescription", "RainfallInput", "RainfallSeries", "Reader",
    "Reading", "Site", "SiteInput", "SoilClass", "SoilProperty", "SoilTest", "SoilTestsInput", "SptTest",
    "SurveyedLine", "WaterLevel", "chosen_class", "inspect_site_data", "log_figure", "log_marks",
]  # fmt: skip
