"""Reading back what a report carries."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike

from pydantic import ValidationError
from pyhanko.pdf_utils.reader import PdfFileReader

from shosa.base.errors import InputError
from shosa.checks import ProjectResult
from shosa.report.limits import Limits
from shosa.report.manifest import MANIFEST_NAME, RESULT_NAME, Manifest
from shosa.report.reading import open_pdf, printable, read_limited


class NotAReport(InputError):
    """A sound PDF that carries no calculation."""


class Inconsistent(InputError):
    """The attachments contradict each other."""


@dataclass(frozen=True)
class ReportContents:
    """`files` holds the inputs by the names under which the project file reaches them."""

    manifest: Manifest
    result: ProjectResult
    result_json: bytes
    files: Mapping[str, bytes]

    @property
    def project_file(self) -> str:
        return self.result.provenance.files[0].name


def read_report(report: str | PathLike[str] | bytes, *, limits: Limits | None = None) -> ReportContents:
    """A report's result and inputs, as it states them. Nothing is run or written, and no signature is looked at."""
    limits = limits or Limits()
    with open_pdf(read_limited(report, limits), limits) as reader:
        attached = _attachments(reader)
    if MANIFEST_NAME not in attached:
        raise NotAReport("The PDF is not a Shosa calculation report: no calculation is attached to it.")
    manifest = _manifest(attached[MANIFEST_NAME])
    if odd := attached.keys() ^ {MANIFEST_NAME, RESULT_NAME, *manifest.files}:
        name = min(odd)
        fault = "is no part of the calculation" if name in attached else "is missing"
        raise Inconsistent(f"The attachment '{printable(name)}' {fault}.")
    result = ProjectResult.from_json(attached[RESULT_NAME])
    files = {key: attached[name] for name, key in manifest.files.items()}
    recorded = result.provenance.files
    if not recorded or sorted(manifest.files.values()) != sorted({record.name for record in recorded}):
        raise Inconsistent("The attached inputs are not those that the result lists.")
    digests = {key: (hashlib.sha256(content).hexdigest(), len(content)) for key, content in files.items()}
    for record in recorded:
        if digests[record.name] != (record.sha256, record.size):
            raise Inconsistent(f"The attached '{printable(record.name)}' is not the file that the result records.")
    return ReportContents(manifest, result, attached[RESULT_NAME], files)


def _attachments(reader: PdfFileReader) -> dict[str, bytes]:
    if "/Names" not in reader.root or "/EmbeddedFiles" not in reader.root["/Names"]:
        return {}
    index = reader.root["/Names"]["/EmbeddedFiles"]
    entries = list(index["/Names"])[1::2] if "/Names" in index else []
    found: dict[str, bytes] = {}
    # Whatever could make a viewer offer other files than those read here.
    ambiguous = "/Kids" in index or ("/AF" in reader.root and not set(reader.root["/AF"]) <= set(entries))
    for entry in entries:
        file = entry.get_object()
        name = str(file["/UF"] if "/UF" in file else file["/F"])
        ambiguous |= name in found or len(set(file["/EF"].values())) != 1
        found[name] = file["/EF"]["/F"].data
    if ambiguous and MANIFEST_NAME in found:
        raise Inconsistent("The PDF's lists of attachments contradict each other.")
    return found


def _manifest(content: bytes) -> Manifest:
    try:
        return Manifest.model_validate_json(content)
    except ValidationError as error:
        if any(problem["loc"] == ("format",) for problem in error.errors()):
            stated = printable(json.loads(content)["format"])
            raise InputError(f"The report is of format {stated}, which needs a newer Shosa.") from None
        raise Inconsistent(f"The attachment '{MANIFEST_NAME}' is damaged.") from None
