"""Shosa: design checks with signed calculation reports. The names here do the jobs of the command line."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from shosa.base.display import Displayed
from shosa.base.errors import InputError, PluginError, ShosaError, ShosaWarning

if TYPE_CHECKING:
    from shosa.checks import CheckResult, ProjectResult, Registry, Verdict
    from shosa.project.catalogue import describe_check, list_checks
    from shosa.project.options import RunOptions
    from shosa.project.run import check_project
    from shosa.project.schema import project_schema
    from shosa.project.starter import starter_project
    from shosa.report.contents import read_report
    from shosa.report.environment import write_requirements
    from shosa.report.html import render_html
    from shosa.report.limits import Limits
    from shosa.review import Diff, Review, diff, review_reports
    from shosa.review.verification import Verification
    from shosa.review.verify import verify_report
    from shosa.scaffold import new_plugin
    from shosa.signing.archive import archive_report
    from shosa.signing.keys import generate_key
    from shosa.signing.sign import sign_report
    from shosa.signing.write import write_report
    from shosa.sitedata import Inspection, inspect_site_data

# Imported on first use, so that `shosa --help` stays quick.
_HOMES = {
    "CheckResult": "shosa.checks",
    "Diff": "shosa.review",
    "Inspection": "shosa.sitedata",
    "Limits": "shosa.report.limits",
    "ProjectResult": "shosa.checks",
    "Registry": "shosa.checks",
    "Review": "shosa.review",
    "RunOptions": "shosa.project.options",
    "Verdict": "shosa.checks",
    "Verification": "shosa.review.verification",
    "archive_report": "shosa.signing.archive",
    "check_project": "shosa.project.run",
    "describe_check": "shosa.project.catalogue",
    "diff": "shosa.review",
    "generate_key": "shosa.signing.keys",
    "inspect_site_data": "shosa.sitedata",
    "list_checks": "shosa.project.catalogue",
    "new_plugin": "shosa.scaffold",
    "project_schema": "shosa.project.schema",
    "read_report": "shosa.report.contents",
    "render_html": "shosa.report.html",
    "review_reports": "shosa.review",
    "sign_report": "shosa.signing.sign",
    "starter_project": "shosa.project.starter",
    "verify_report": "shosa.review.verify",
    "write_report": "shosa.signing.write",
    "write_requirements": "shosa.report.environment",
}

__all__ = [
    "CheckResult",
    "Diff",
    "InputError",
    "Inspection",
    "Limits",
    "PluginError",
    "ProjectResult",
    "Registry",
    "Review",
    "RunOptions",
    "ShosaError",
    "ShosaWarning",
    "Verdict",
    "Verification",
    "archive_report",
    "check_project",
    "describe_check",
    "diff",
    "generate_key",
    "inspect_site_data",
    "list_checks",
    "new_plugin",
    "project_schema",
    "read_report",
    "render_html",
    "review_reports",
    "sign_report",
    "starter_project",
    "verify_report",
    "write_report",
    "write_requirements",
]


def _notebook_html(result: "CheckResult | ProjectResult") -> str:
    from shosa.report.notebook import notebook_html

    return notebook_html(result)


Displayed.draw_with(_notebook_html)

if not TYPE_CHECKING:  # Hidden, so that a type checker still reports a misspelt name.

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'shosa' has no attribute '{name}'")
        return getattr(import_module(_HOMES[name]), name)
