"""Site data: the model of a site, and the input types that read it from the files as they are delivered."""

from shosa.sitedata.model import Borehole, LabStrength, Layer, Site, SoilClass, SptTest, WaterLevel
from shosa.sitedata.rainfall import RainfallSeries

__all__ = ["Borehole", "LabStrength", "Layer", "RainfallSeries", "Site", "SoilClass", "SptTest", "WaterLevel"]
