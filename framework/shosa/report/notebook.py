"""A result as a notebook shows it."""

from markupsafe import Markup

from shosa.checks import CheckResult, ProjectResult, Registry
from shosa.report.html import Renderer, render_html
from shosa.report.translation import SOURCE_LANGUAGE
from shosa.report.typeset import printable

# The frame keeps the notebook's styles out and the report's in. It runs no script, so it cannot measure its page.
_FRAME = Markup(
    '<div style="height: 75vh; min-height: 12em; resize: vertical; overflow: hidden; padding-bottom: 12px">'
    '<iframe sandbox title="{title}" srcdoc="{page}" '
    'style="width: 100%; height: 100%; box-sizing: border-box; border: 1px solid #c8c8c8; background: #fff">'
    "</iframe></div>"
)
# Without it, a link to a heading would load the notebook into the frame.
_BASE = '<head><base href="about:srcdoc">'


def notebook_html(result: CheckResult | ProjectResult) -> str:
    """A project's report in its language, or one check's sheet in English, as a check's result has no language."""
    if isinstance(result, ProjectResult):
        title, page = result.project.title, render_html(result)
    else:
        title = result.title or result.id
        alone = {"project": {"title": title}, "checks": [result]}
        page = Renderer(Registry(), SOURCE_LANGUAGE).render("sheet.html", result=alone, number=1)
    return str(_FRAME.format(title=printable(title), page=printable(page).replace("<head>", _BASE, 1)))
