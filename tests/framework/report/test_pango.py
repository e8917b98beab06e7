import sys

from shosa.report.pango import pango_version


def test_a_weasyprint_that_hides_its_pango_only_leaves_the_version_unknown(monkeypatch):
    assert int(pango_version()) > 14400
    monkeypatch.setitem(sys.modules, "weasyprint.text.ffi", None)
    assert pango_version() == "unknown"
