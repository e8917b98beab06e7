"""The drawing that `shosa inspect -o` writes."""

from pathlib import Path

from shosa.base.atomic import write_atomically
from shosa.base.errors import InputError
from shosa.checks import Registry
from shosa.report.html import Renderer
from shosa.report.pango import require_pango
from shosa.sitedata import Inspection, log_figure
from shosa.sitedata.drawing import single_logs

_MOST_SINGLE_LOGS = 60


def write_drawing(found: Inspection, path: Path, language: str, registry: Registry) -> None:
    """Draw the logs along the route, and then singly, as PDF or HTML."""
    suffix = path.suffix.lower()
    if suffix not in (".pdf", ".html"):
        raise InputError(f"{path}: the name of the drawing must end in .pdf or .html.")
    placed = sorted((hole for hole in found.site.boreholes if hole.chainage is not None), key=lambda h: h.station)
    if not placed:
        raise InputError("There is nothing to draw: no borehole has a position or a chainage.")
    renderer = Renderer(registry, language)
    unplaced = [hole.name for hole in found.site.boreholes if hole.chainage is None]
    singles = single_logs(placed) if len(placed) <= _MOST_SINGLE_LOGS else []
    page = renderer.render("logs.html", figure=log_figure(placed), singles=singles, unplaced=unplaced, inspection=found)
    if suffix == ".pdf":
        require_pango()
        from shosa.report.pdf import render_pdf

        write_atomically(path, render_pdf(page, renderer.translator))
    else:
        write_atomically(path, page.encode())
