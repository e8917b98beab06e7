"""The layout of docs/architecture.md, beyond what import-linter's contracts hold."""

import ast
from graphlib import TopologicalSorter

import grimp
import pytest

from shosa import Registry
from support import ROOT

PLUGINS = sorted(path.name for path in (ROOT / "plugins").glob("shosa_*"))
CHECKS = sorted(f"{path.parent.parent.name}.{path.parent.name}" for path in (ROOT / "plugins").glob("*/*/check.py"))
SHAPE = {"__init__", "inputs", "equations", "check", "sheet", "figures"}


@pytest.fixture(scope="module")
def graph():
    """Holds lazy imports too, and those that only a type checker makes."""
    return grimp.build_graph("shosa", *PLUGINS, cache_dir=None)


def test_no_modules_import_each_other_in_a_circle(graph):
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) == len(graph.modules)


def test_every_built_in_check_has_a_folder():
    built_in = {plugin.name for plugin in Registry().plugins if plugin.distribution == "shosa"}
    assert [f"shosa_{id}" for id in Registry(only=built_in).check_ids] == CHECKS


@pytest.mark.parametrize("check", CHECKS)
def test_a_check_has_the_one_shape_and_nothing_imports_it(graph, check):
    parts = {module.rpartition(".")[2] for module in graph.find_children(check)}
    assert {"inputs", "check"} <= parts <= SHAPE
    assert graph.find_downstream_modules(check, as_package=True) == set()


def is_overload(node):
    return any(ast.unparse(decorator) == "overload" for decorator in node.decorator_list)


def public_functions():
    """A hook is described by its specification."""
    for file in (path for folder in ("framework", "plugins") for path in (ROOT / folder).rglob("*.py")):
        for node in ast.parse(file.read_text(encoding="utf-8")).body:
            if (
                isinstance(node, ast.FunctionDef)
                and not node.name.startswith(("_", "shosa_"))
                and not is_overload(node)
            ):
                yield f"{file.relative_to(ROOT)}: {node.name}", node


def test_every_public_function_says_what_it_does():
    assert [name for name, node in public_functions() if not ast.get_docstring(node)] == []
