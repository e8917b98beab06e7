"""What firms may rely on is documented, used, and enough for the built-in plugins."""

import ast
import importlib
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import shosa
from shosa.checks import hooks
from shosa.checks.registry import HOOK_NAMES
from support import ROOT

PUBLIC = re.compile(
    r"shosa(\.checks(\.(formula|figures|common|results))?|\.(sitedata|review|testing|report\.formats)"
    r"|\.mechanics\.\w+|\.mechanics\.slices\.sheet)?"
)


def sources(*folders):
    return {file: file.read_text(encoding="utf-8") for folder in folders for file in (ROOT / folder).rglob("*.py")}


@pytest.mark.parametrize("hook", HOOK_NAMES)
def test_every_hook_is_documented_called_and_implemented(hook):
    assert getattr(hooks, hook).__doc__
    assert f"| `{hook}` |" in (ROOT / "docs/plugins.md").read_text(encoding="utf-8")
    assert any(re.search(rf'\.(collect|folders|offered)\(\s*"{hook}"', text) for text in sources("framework").values())
    users = sources("plugins", "examples", "tests/framework")
    assert any(re.search(rf"def {hook}\(|\b{hook}=", text) for text in users.values())


def test_plugins_import_only_the_public_api():
    private = []
    for file, text in sources("plugins", "examples/firm-plugin").items():
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.Import):
                private += [(file.name, name.name) for name in node.names if name.name.startswith("shosa.")]
            if not isinstance(node, ast.ImportFrom) or (node.module or "").partition(".")[0] != "shosa":
                continue
            exported = getattr(importlib.import_module(node.module), "__all__", None)
            for name in (alias.name for alias in node.names):
                listed = PUBLIC.fullmatch(node.module) and (name in exported if exported else not name.startswith("_"))
                is_public_module = node.module == "shosa.checks" and PUBLIC.fullmatch(f"shosa.checks.{name}")
                if not listed and not is_public_module:
                    private.append((file.name, f"{node.module}.{name}"))
    assert private == []


def test_every_top_level_name_resolves():
    assert all(getattr(shosa, name) for name in shosa.__all__)


def test_every_imported_library_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = (
        *project["dependencies"],
        *(line for extra in ("cluster", "token") for line in project["optional-dependencies"][extra]),
    )
    declared = {canonicalize_name(Requirement(line).name) for line in wanted}
    imported = set()
    for text in sources("framework", "plugins", "templates").values():
        imported.update(
            re.findall(r"^ *(?:from (\w+)[\w.]* import |import (\w+)[\w.]*(?: as \w+)?$)", text, re.MULTILINE)
        )
    libraries = {first or second for first, second in imported} - set(sys.stdlib_module_names)
    homes = packages_distributions()
    used = {canonicalize_name(homes[name][0]) for name in libraries if not name.startswith("shosa")}
    assert "numpy" in used and used <= declared
