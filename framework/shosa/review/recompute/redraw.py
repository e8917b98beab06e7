"""Whether a report's pages follow from a result."""

import warnings
from dataclasses import dataclass, field

from shosa.base.errors import ShosaError
from shosa.checks import ProjectResult
from shosa.report.compose import layout_versions, report_html
from shosa.report.html import Renderer
from shosa.report.letters import SystemFontWarning
from shosa.report.limits import Limits
from shosa.report.manifest import Manifest
from shosa.report.pdf import render_pdf
from shosa.review.recomputation import PagesStatus
from shosa.review.recompute.pages import compare_pages
from shosa.review.recompute.versions import other_versions

_OTHER_TEMPLATES = (
    "The pages were made with other templates or translations than those here. "
    "Get the author's, and give their folder to --templates."
)
_LATER_TEMPLATES = "The pages were made with the templates and translations of other versions than those here."


@dataclass(frozen=True)
class PagesFound:
    """`count` is the number of pages compared."""

    status: PagesStatus
    reasons: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    count: int = 0


@dataclass(frozen=True, kw_only=True)
class Redrawing:
    """`same_programs` says whether Shosa and its plugins are of the versions that made the report `content`."""

    content: bytes
    manifest: Manifest
    renderer: Renderer
    limits: Limits
    same_programs: bool

    def compare(self, result: ProjectResult) -> PagesFound:
        """With the same libraries the pages must be identical. With others they must show the same."""
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                expected = render_pdf(report_html(result, self.renderer, self.manifest), self.renderer.translator)
            count, unlike = compare_pages(self.content, expected, self.limits)
        except (ShosaError, LookupError, TypeError, ValueError) as error:
            # A stated result can be one that no check gives, and that cannot be drawn.
            return PagesFound("unconfirmed", [f"The pages could not be compared: {error}"])
        libraries = list(other_versions(self.manifest.layout, layout_versions()))
        libraries += dict.fromkeys(str(item.message) for item in caught if item.category is SystemFontWarning)
        if self.same_programs and not self._same_templates():
            return PagesFound("unconfirmed", [_OTHER_TEMPLATES, *libraries, *unlike], count=count)
        if not unlike:
            return PagesFound("identical", count=count)
        if self.same_programs and not libraries:
            return PagesFound("differs", unlike, count=count)
        return self._by_likeness(expected, libraries)

    def _same_templates(self) -> bool:
        return self.renderer.fingerprint == self.manifest.templates

    def _by_likeness(self, expected: bytes, libraries: list[str]) -> PagesFound:
        from shosa.review.recompute.likeness import compare_likeness

        found = compare_likeness(self.content, expected, self.limits)
        if found.patches:
            return PagesFound("differs", found.patches + found.unlike, libraries, found.pages)
        if found.unlike:
            templates = [] if self._same_templates() else [_LATER_TEMPLATES]
            return PagesFound("unconfirmed", libraries + templates + found.unlike, count=found.pages)
        return PagesFound("text_agrees" if found.figures else "equivalent", found.figures, libraries, found.pages)
