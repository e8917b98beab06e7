"""Report formats that plugins add."""

import pytest

from shosa import InputError, PluginError, Registry, starter_project, write_report
from shosa.report.formats import ReportFormat
from support.plugins import plugin


def verdicts(source):
    lines = (f"{source.language},{source.translate(check.method)},{check.verdict}" for check in source.result.checks)
    return "\n".join(lines).encode()


@pytest.fixture
def write(tmp_path):
    (tmp_path / "p.toml").write_text(starter_project("embankment.base_failure"), encoding="utf-8")

    def with_format(output="a.CSV", arguments=None, **options):
        added = ReportFormat(**({"suffix": ".csv", "render": verdicts} | options))
        registry = Registry({"acme": plugin(shosa_report_formats=[added])})
        write_report(tmp_path / "p.toml", tmp_path / output, registry=registry, **arguments or {})
        return (tmp_path / output).read_text(encoding="utf-8")

    return with_format


def test_a_plugins_format_is_chosen_by_its_suffix_and_speaks_the_reports_language(write):
    language, method, verdict = write(arguments={"language": "ja"}).split(",")
    assert (language, "盛土" in method, verdict) == ("ja", True, "pass")
    with pytest.raises(InputError, match=r"must end in \.pdf, \.csv, \.docx or \.html"):
        write("a.xyz")


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"suffix": ".pdf"}, PluginError, r"'\.pdf'.*'acme'"),
        ({"render": lambda source: 1 / 0}, PluginError, "'acme' failed to write a .csv report: ZeroDivisionError"),
        ({"render": lambda source: "text"}, PluginError, "gave str, not bytes"),
        ({"prepare": lambda: __import__("no_such_writer")}, PluginError, "no_such_writer"),
        ({"arguments": {"key": "a.p12", "role": "prepared"}}, InputError, "only a PDF"),
        ({"suffix": "csv"}, ValueError, "not a suffix"),
    ],
)
def test_a_faulty_format_is_named_and_loses_nothing(write, tmp_path, options, error, message):
    (tmp_path / "a.CSV").write_text("old")
    with pytest.raises(error, match=message):
        write(**options)
    assert (tmp_path / "a.CSV").read_text() == "old"
