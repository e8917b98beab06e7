"""A result and its inputs as one unsigned PDF."""

import platform
from importlib.metadata import version

from shosa.base.files import Files
from shosa.checks import ProjectResult
from shosa.report.html import Renderer
from shosa.report.installed import installed_environment
from shosa.report.manifest import MANIFEST_NAME, RESULT_NAME, Manifest, attachment_names
from shosa.report.pango import pango_version
from shosa.report.pdf import Attachment, render_pdf

_LAYOUT_LIBRARIES = (
    "weasyprint", "matplotlib", "pydyf", "pillow", "fonttools", "uharfbuzz", "noto-cjk-sans-jp-regular",
    "noto-cjk-sans-jp-bold",
)  # fmt: skip


def layout_versions() -> dict[str, str]:
    """The libraries on which the look of a page depends."""
    return {name: version(name) for name in _LAYOUT_LIBRARIES} | {"pango": pango_version()}


def machine() -> str:
    """The system, and the processor's instructions that NumPy uses."""
    import numpy

    instructions = numpy.show_config(mode="dicts").get("SIMD Extensions", {}).get("found", [])
    return " ".join([platform.system(), platform.machine(), *instructions])


def compose_pdf(result: ProjectResult, files: Files, renderer: Renderer) -> bytes:
    """The report of `result`, carrying all that is needed to compute it again."""
    manifest = Manifest(
        language=renderer.translator.language,
        templates=renderer.fingerprint,
        layout=layout_versions(),
        machine=machine(),
        files=attachment_names(record.name for record in result.provenance.files),
        environment=installed_environment(result.provenance),
    )
    attachments = [
        *(Attachment(name, files.read(key), key, "Source") for name, key in manifest.files.items()),
        Attachment(RESULT_NAME, result.to_json().encode(), "The result, unrounded"),
        Attachment(MANIFEST_NAME, manifest.model_dump_json(indent=1).encode(), "Index of attachments", "Supplement"),
    ]
    html = report_html(result, renderer, manifest)
    return render_pdf(html, renderer.translator, attachments=attachments, helpers=renderer.helpers)


def report_html(result: ProjectResult, renderer: Renderer, manifest: Manifest) -> str:
    """What the PDF is laid out from. The pages name the libraries of `manifest`, as those of Shosa 0.1 did not."""
    return renderer.render("report.html", result=result, layout=manifest.layout if manifest.environment else {})
