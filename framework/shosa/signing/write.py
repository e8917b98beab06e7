"""From a project file to a report on disk."""

import os
import sys
from contextlib import closing
from os import PathLike
from pathlib import Path

from shosa.base.atomic import write_atomically
from shosa.base.errors import InputError
from shosa.base.files import DiskFiles
from shosa.base.garbage import seldom_collected
from shosa.checks import ProjectResult, Registry
from shosa.project.document import read_document
from shosa.project.options import RunOptions
from shosa.project.run import check_files
from shosa.project.work.helpers import Helpers
from shosa.report.drawings import DRAWING_MODULE
from shosa.report.formats import ChosenFormat, ReportSource
from shosa.report.html import Renderer
from shosa.report.roles import ROLES, known_role
from shosa.signing.replacing import refuse_to_discard_signatures


def write_report(
    project: str | PathLike[str],
    output: str | PathLike[str],
    *,
    language: str | None = None,
    key: str | PathLike[str] | None = None,
    role: str | None = None,
    passphrase: str | None = None,
    timestamp_url: str | None = None,
    templates: str | PathLike[str] | None = None,
    options: RunOptions | None = None,
    registry: Registry | None = None,
) -> ProjectResult:
    """Run a project and write its report: PDF, HTML, Word or a plugin's format, by the extension of `output`.

    With `key` and `role` the PDF is signed, as by `sign_report`. The report is written whatever the verdict,
    but never over one that a checker or approver has signed.
    """
    project, output, registry = Path(project), Path(output), registry or Registry()
    kind = ChosenFormat(output, registry)
    _refuse_unwritable(output)
    signatory = None
    if key is not None or role is not None or timestamp_url is not None:
        if key is None or role is None:
            raise InputError(f"To sign, give both --key and --role ({', '.join(ROLES)}).")
        if known_role(role) not in ROLES:
            raise InputError(f"A new report is signed in one of its boxes ({', '.join(ROLES)}), and {role} afterwards.")
        if not kind.signable:
            raise InputError(f"{output}: only a PDF can be signed. End the name in .pdf, or leave out --key.")
        from shosa.signing.sign import Signatory

        signatory = Signatory(key, role, passphrase=passphrase, timestamp_url=timestamp_url)
    refuse_to_discard_signatures(output, role=role)
    files = DiskFiles(project.parent)
    language = language or read_document(files.read(project.name), project.name, registry).info.language
    # Made first, so that an unknown language or a missing folder of templates is refused before a long run.
    renderer = Renderer(registry, language, templates, Helpers((options or RunOptions()).jobs))
    with closing(renderer.helpers):
        if kind.signable and DRAWING_MODULE not in sys.modules:
            # Matplotlib loads there while WeasyPrint loads here.
            renderer.helpers.start(DRAWING_MODULE)
        with seldom_collected():
            kind.prepare()
        result = check_files(files, project.name, options=options, registry=registry)
        with seldom_collected():
            content = kind.render(ReportSource(result, files, renderer))
    write_atomically(output, signatory.sign(content, registry=registry) if signatory else content)
    return result


def _refuse_unwritable(output: Path) -> None:
    if output.is_dir():
        raise InputError(f"{output} is a folder. Give the name of a file.")
    if not output.parent.is_dir():
        raise InputError(f"Cannot write {output}: there is no folder {output.parent}.")
    if not os.access(output.parent, os.W_OK):
        raise InputError(f"Cannot write {output}: the folder {output.parent} is read-only.")
