from importlib.metadata import version
from types import SimpleNamespace

import pytest

from shosa import InputError, PluginError, Registry
from shosa.checks import DeferredCheck, FactorSet, hookimpl
from support import project_text, run_text, shosa
from support.plugins import CITATION, make_check, plugin


def probe(id="test.probe"):
    return make_check(lambda inputs, sheet: None, id=id)


def test_a_duplicate_check_names_both_plugins():
    with pytest.raises(PluginError, match=r"'acme'.*embankment\.base_failure.*'embankment'"):
        Registry({"acme": plugin(shosa_checks=[probe("embankment.base_failure")])})


def test_a_duplicate_factor_set_names_both_plugins():
    annex = plugin(shosa_factor_sets=[FactorSet(id="na", kind="k", title="A", citation=CITATION, values={})])
    with pytest.raises(PluginError, match=r"'second'.*k/na.*'first'"):
        Registry({"first": annex, "second": SimpleNamespace(**vars(annex), __version__="2")}).factor_sets("k")


@pytest.mark.parametrize(
    ("faulty", "message"),
    [
        (plugin(shosa_check=[]), "no hook 'shosa_check'. Did you mean 'shosa_checks'"),
        (plugin(shossa_checks=[]), "no hook 'shossa_checks'"),
        (SimpleNamespace(shosa_checks=list), "lacks the @hookimpl"),
        (plugin(shosa_checks=["a string"]), "of type str"),
        (SimpleNamespace(shosa_checks=hookimpl(lambda: 1 / 0)), "ZeroDivisionError"),
        (SimpleNamespace(shosa_checks=hookimpl(lambda surplus: [])), "surplus"),
    ],
)
def test_a_faulty_plugin_is_named(faulty, message):
    with pytest.raises(PluginError, match=f"(?s)Plugin 'acme'.*{message}"):
        Registry({"acme": faulty})


def test_a_deferred_check_that_fails_to_import_names_its_plugin():
    registry = Registry({"acme": plugin(shosa_checks=[DeferredCheck("acme.gone", "no_such_module:gone")])})
    with pytest.raises(PluginError, match=r"Plugin 'acme'.*no_such_module"):
        registry.check("acme.gone")


def test_an_installed_plugin_that_fails_to_load_is_named_without_a_traceback(tmp_path):
    (tmp_path / "broken.py").write_text("raise RuntimeError('half written')")
    info = tmp_path / "broken-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: broken\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[shosa]\nacme = broken\n")
    run = shosa("checks", env={"PYTHONPATH": str(tmp_path)})
    assert (run.returncode, run.stderr) == (2, "Plugin 'acme' failed to load: RuntimeError: half written\n")


def test_registries_share_nothing():
    assert "test.probe" in Registry({"test": plugin(shosa_checks=[probe()])}).check_ids
    with pytest.raises(InputError, match="no check"):
        Registry().check("test.probe")


@pytest.mark.parametrize("options", [{"id": "undotted"}, {"validity": []}, {"citation": "a string"}])
def test_a_check_needs_an_id_a_citation_and_a_range(options):
    with pytest.raises((ValueError, TypeError), match=r"check id|validity|Citation"):
        make_check(lambda inputs, sheet: None, **options)


def test_a_wrapper_works_on_its_own_plugin_and_cannot_hide_the_checks_of_others():
    @hookimpl(wrapper=True)
    def shosa_checks():
        yield
        return [[probe("acme.added")]]

    registry = Registry({"acme": SimpleNamespace(shosa_checks=shosa_checks)})
    assert (registry.plugin_of("acme.added"), registry.plugin_of("slope.stability")) == ("acme", "slope")


def test_a_plugin_names_the_libraries_of_its_provenance():
    def libraries(**plugins):
        registry = Registry({"test": plugin(shosa_checks=[probe()]), **plugins}, only=())
        return run_text(project_text("test.probe", span=1), registry=registry).provenance.libraries

    assert "clarabel" not in libraries()
    assert libraries(acme=plugin(shosa_libraries=["clarabel"]))["clarabel"] == version("clarabel")
    with pytest.raises(PluginError, match="Plugin 'acme' names the library 'no-such-solver'"):
        libraries(acme=plugin(shosa_libraries=["no-such-solver"]))
