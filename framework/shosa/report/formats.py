"""The kinds of file that `shosa report` writes. PDF, HTML and Word are registered as a plugin's formats are."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from shosa.base.errors import InputError, PluginError, ShosaError
from shosa.base.files import Files
from shosa.checks import ProjectResult, Registry, Wording, hookimpl
from shosa.report.html import Renderer
from shosa.report.pango import require_pango

__all__ = ["ReportFormat", "ReportSource"]


class ReportSource:
    """What a report is made from: the `result`, the `language`, and the templates and translations in force."""

    def __init__(self, result: ProjectResult, files: Files, renderer: Renderer) -> None:
        self.result = result
        self.language = renderer.translator.language
        self._files, self._renderer = files, renderer

    def translate(self, wording: Wording) -> str:
        """Any wording of the result, as plain text in the report's language."""
        return self._renderer.translator(wording)

    def html(self) -> str:
        """The report as one self-contained page."""
        return self._renderer.render("report.html", result=self.result)

    def pdf(self) -> bytes:
        """The report as an unsigned PDF that carries its inputs and result."""
        from shosa.report.compose import compose_pdf

        return compose_pdf(self.result, self._files, self._renderer)

    def docx(self) -> bytes:
        """The report as an unsigned Word document."""
        from shosa.report.word import word_document

        return word_document(self.result, self._renderer)


@dataclass(frozen=True, kw_only=True)
class ReportFormat:
    """A kind of report, chosen by the `suffix` of the output's name, such as `.csv`. `render` gives the file's bytes.

    `prepare` is called before the checks run, to refuse early where something is missing. A `signable` format is a
    PDF with the signature boxes of `ReportSource.pdf`.
    """

    suffix: str
    render: Callable[[ReportSource], bytes]
    prepare: Callable[[], None] | None = None
    signable: bool = False

    def __post_init__(self) -> None:
        if not self.suffix or Path(f"report{self.suffix}").suffix.lower() != self.suffix:
            raise ValueError(f"'{self.suffix}' is not a suffix: write it like '.csv'")


@hookimpl
def shosa_report_formats() -> list[ReportFormat]:
    """Shosa's own formats."""
    return [
        ReportFormat(suffix=".pdf", render=ReportSource.pdf, prepare=require_pango, signable=True),
        ReportFormat(suffix=".docx", render=ReportSource.docx),
        *(ReportFormat(suffix=suffix, render=lambda source: source.html().encode()) for suffix in (".html", ".htm")),
    ]


def report_suffixes(registry: Registry) -> list[str]:
    """One suffix for each registered format, PDF first."""
    return sorted(_formats(registry).keys() - {".htm"}, key=lambda suffix: (suffix != ".pdf", suffix))


def _formats(registry: Registry) -> dict[str, tuple[str, ReportFormat]]:
    registry.include_core(sys.modules[__name__])
    return registry.collect("shosa_report_formats", ReportFormat, key=lambda item: item.suffix)


class ChosenFormat:
    """The registered format of the file `output`. Its failures are put down to its plugin."""

    def __init__(self, output: Path, registry: Registry) -> None:
        known = _formats(registry)
        if output.suffix.lower() not in known:
            *others, last = report_suffixes(registry)
            raise InputError(f"{output}: the report's name must end in {', '.join(others)} or {last}.")
        self._plugin, self._format = known[output.suffix.lower()]
        self.signable: bool = self._format.signable

    def prepare(self) -> None:
        """Raises if the format cannot be written here."""
        if self._format.prepare:
            self._call(self._format.prepare)

    def render(self, source: ReportSource) -> bytes:
        """The file's bytes."""
        content = self._call(lambda: self._format.render(source))
        if not isinstance(content, bytes):
            raise self._fault(f"it gave {type(content).__name__}, not bytes")
        return content

    def _call(self, function: Callable[[], object]) -> object:
        try:
            return function()
        except ShosaError:
            raise
        except Exception as error:
            raise self._fault(f"{type(error).__name__}: {error}") from error

    def _fault(self, cause: str) -> PluginError:
        return PluginError(f"Plugin '{self._plugin}' failed to write a {self._format.suffix} report: {cause}")
