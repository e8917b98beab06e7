"""The files of an `InputContext`, where programs written against release 0.1 find them."""

from shosa.base.files import DiskFiles, Files, MemoryFiles

__all__ = ["DiskFiles", "Files", "MemoryFiles"]
