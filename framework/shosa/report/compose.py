"""A result and its inputs as one unsigned PDF."""

from importlib.metadata import version
from pathlib import Path

from shosa.checks import ProjectResult, Registry
from shosa.project.files import Files
from shosa.report.html import Renderer, render_html
from shosa.report.manifest import MANIFEST_NAME, RESULT_NAME, Manifest, attachment_names
from shosa.report.pdf import Attachment, render_pdf
from shosa.report.translation import Translator

_LAYOUT_LIBRARIES = ("weasyprint", "matplotlib", "noto-cjk-sans-jp-regular")


def layout_versions() -> dict[str, str]:
    """The libraries on which the look of a page depends."""
    from weasyprint.text.ffi import pango

    return {name: version(name) for name in _LAYOUT_LIBRARIES} | {"pango": str(pango.pango_version())}


def compose_pdf(
    result: ProjectResult, files: Files, *, language: str, registry: Registry, templates: Path | None
) -> bytes:
    """The report of `result`, carrying all that is needed to compute it again."""
    manifest = Manifest(
        language=language,
        templates=Renderer(registry, language, templates).fingerprint,
        layout=layout_versions(),
        files=attachment_names(record.name for record in result.provenance.files),
    )
    attachments = [
        *(Attachment(name, files.read(key), key, "Source") for name, key in manifest.files.items()),
        Attachment(RESULT_NAME, result.to_json().encode(), "The result, unrounded"),
        Attachment(MANIFEST_NAME, manifest.model_dump_json(indent=1).encode(), "Index of attachments", "Supplement"),
    ]
    html = render_html(result, language=language, registry=registry, templates=templates)
    return render_pdf(html, Translator(registry, language), attachments=attachments)
