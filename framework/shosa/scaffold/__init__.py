"""Writing a new plugin for a firm to fill in."""

import keyword
import re
import shutil
import sys
import tempfile
from importlib.metadata import version
from os import PathLike
from pathlib import Path
from string import Template

from shosa.base.errors import InputError, ShosaError
from shosa.checks import Registry

_FILES = {
    "pyproject.toml": "pyproject.toml.in",
    "README.md": "README.md.in",
    "example.toml": "example.toml.in",
    "src/{package}/__init__.py": "plugin.py.in",
    "src/{package}/wall_sliding.py": "check.py.in",
    "tests/test_wall_sliding.py": "test.py.in",
}


def new_plugin(folder: str | PathLike[str]) -> str:
    """Write an installable plugin, named after the new folder `folder`. Returns the id of its one check."""
    folder = Path(folder)
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*([-_][A-Za-z0-9]+)*", folder.name):
        raise InputError(f"'{folder.name}' cannot name a package. Use letters, digits and hyphens, like acme-checks.")
    package = folder.name.lower().replace("-", "_")
    taken = {"shosa", "shosa_templates", *sys.stdlib_module_names}
    taken |= {
        prefix + plugin.name
        for plugin in Registry().plugins
        if plugin.distribution == "shosa"
        for prefix in ("", "shosa_")
    }
    if package in taken or keyword.iskeyword(package):
        raise InputError(f"The name '{package}' is taken by Python or by Shosa. Choose another.")
    if folder.exists():
        raise ShosaError(f"{folder} already exists and was left as it is. Choose another name.")
    names = {"name": folder.name, "package": package, "shosa_version": version("shosa")}
    try:
        with tempfile.TemporaryDirectory(dir=folder.parent, prefix=".shosa-") as scratch:
            for target, source in _FILES.items():
                path = Path(scratch, folder.name, target.format(**names))
                path.parent.mkdir(parents=True, exist_ok=True)
                text = (Path(__file__).parent / "files" / source).read_text(encoding="utf-8")
                path.write_text(Template(text).substitute(names), encoding="utf-8")
            shutil.move(Path(scratch, folder.name), folder)
    except OSError as error:
        raise ShosaError(f"Cannot write {folder}: {error.strerror}.") from error
    return f"{package}.wall_sliding"
