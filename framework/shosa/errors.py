"""The errors under the name that tracebacks of release 0.1 show, from which programs copied their imports."""

from shosa.base.errors import InputError, PluginError, ShosaError, suggest

__all__ = ["InputError", "PluginError", "ShosaError", "suggest"]
