"""Boreholes and their tests from AGS4 and AGS3 files."""

from shosa.sitedata.formats.ags.holes import read_ags

__all__ = ["read_ags"]
