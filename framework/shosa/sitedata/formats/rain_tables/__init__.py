"""Daily rainfall from the files of weather services, and from plain tables of dates and amounts.

A layout (`jma`, `noaa`, `europe`, `plain`) says where a sheet's amounts are and what its flags mean. `columns` reads
them as observations, and `daily` makes days of those.
"""

from shosa.sitedata.formats.rain_tables.jma import JMA_STAMP
from shosa.sitedata.formats.rain_tables.model import RainDays, RainOptions
from shosa.sitedata.formats.rain_tables.reading import read_rain_table
from shosa.sitedata.formats.rain_tables.text import GAUGE_SUFFIXES, gauge_sheet

__all__ = ["GAUGE_SUFFIXES", "JMA_STAMP", "RainDays", "RainOptions", "gauge_sheet", "read_rain_table"]
