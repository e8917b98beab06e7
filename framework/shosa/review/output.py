"""Writing a review to a file."""

from pathlib import Path

from shosa.base.atomic import write_atomically
from shosa.base.errors import InputError
from shosa.checks import Registry
from shosa.report.pango import require_pango
from shosa.review.findings import Review
from shosa.review.names import role_name, signature_status
from shosa.review.policy import Policy
from shosa.review.register import register_csv


class ReviewWriter:
    """Refuses a bad name or language at once, not after a long review."""

    def __init__(self, path: Path, registry: Registry, language: str, templates: Path | None) -> None:
        from shosa.report.html import Renderer

        self._path, self._kind = path, path.suffix.lower()
        if self._kind not in (".json", ".csv", ".html", ".pdf"):
            raise InputError(f"{path}: the output's name must end in .json, .csv, .html or .pdf.")
        if path.is_dir() or not path.parent.is_dir():
            raise InputError(f"Cannot write {path}: give the name of a file in a folder that exists.")
        if self._kind == ".pdf" and path.exists() and not _is_draft(path):
            raise InputError(f"{path} is a report, is signed or cannot be read, so it was kept. Choose another name.")
        if self._kind == ".pdf":
            require_pango()
        self._renderer = Renderer(registry, language, templates)

    def write(self, review: Review, policy: Policy) -> None:
        write_atomically(self._path, self._content(review, policy))

    def _content(self, review: Review, policy: Policy) -> bytes:
        if self._kind == ".json":
            return review.to_json().encode()
        if self._kind == ".csv":
            return register_csv(review, self._renderer.translator)
        html = self._renderer.render(
            "review.html", review=review, signature_status=signature_status, role_name=role_name
        )
        if self._kind == ".html":
            return html.encode()
        from shosa.report.pdf import Attachment, render_pdf

        attachments = [
            Attachment("policy.toml", policy.content, policy.file, "Source"),
            Attachment("review.json", review.to_json().encode(), "Every finding, met or not"),
        ]
        return render_pdf(html, self._renderer.translator, attachments=attachments)


def _is_draft(path: Path) -> bool:
    """Whether this is an unsigned PDF other than a calculation report, such as an earlier review."""
    from shosa.report.contents import NotAReport, read_report
    from shosa.review.verify import verify_report

    try:
        read_report(path)
    except NotAReport:
        return verify_report(path).status == "unsigned"
    except InputError:
        pass
    return False
