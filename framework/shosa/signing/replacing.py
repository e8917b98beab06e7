"""Keeping a colleague's signature from being overwritten. Only its signer could make it again."""

from pathlib import Path
from typing import Any

from shosa.base.errors import InputError
from shosa.report.limits import Limits
from shosa.report.roles import COUNTERSIGNED, ROLES

_ARCHIVED = "archived"


def refuse_to_discard_signatures(target: Path, *, role: str | None, source: bytes = b"") -> None:
    """Raises if writing `target` would lose a signature other than the preparer's, or that of the `role` now signing.

    `source` is the PDF that the new file extends, whose signatures are kept.
    """
    try:
        existing = target.read_bytes() if target.is_file() else b""
    except OSError:
        return
    if source.startswith(existing):
        return
    kept = len(_signed_roles(source)) if existing.startswith(source) else 0
    # Several people may countersign, so the one who does so now may not be the one who did before.
    replaceable = {ROLES[0], role} - {COUNTERSIGNED}
    if lost := [name for name in dict.fromkeys(_signed_roles(existing)[kept:]) if name not in replaceable]:
        raise InputError(
            f"{target} is signed as {' and '.join(lost)}, so it was kept. Choose another name, or move it away first."
        )


def _further(seal: Any) -> str:
    return _ARCHIVED if seal.get("/Type") == "/DocTimeStamp" else COUNTERSIGNED


def _signed_roles(content: bytes) -> list[str]:
    """In the order of signing."""
    # Every signature has this key in plain bytes, so a draft need not be parsed.
    if b"/ByteRange" not in content:
        return []
    from pyhanko.sign.fields import enumerate_sig_fields

    from shosa.report.reading import Unreadable, open_pdf

    try:
        with open_pdf(content, Limits()) as reader:
            seals = sorted(
                enumerate_sig_fields(reader, filled_status=True), key=lambda seal: seal[1].get_object()["/ByteRange"][1]
            )
            return [name if name in ROLES else _further(seal.get_object()) for name, seal, _ in seals]
    except Unreadable:
        return []
