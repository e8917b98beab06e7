"""Keeping a colleague's signature from being overwritten. Only its signer could make it again."""

from pathlib import Path

from shosa.base.errors import InputError
from shosa.report.limits import Limits
from shosa.report.roles import ROLES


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
    replaceable = {ROLES[0], role, *(_signed_roles(source) if existing.startswith(source) else ())}
    if lost := [name for name in _signed_roles(existing) if name not in replaceable]:
        raise InputError(
            f"{target} is signed as {' and '.join(lost)}, so it was kept. Choose another name, or move it away first."
        )


def _signed_roles(content: bytes) -> list[str]:
    # Every signature has this key in plain bytes, so a draft need not be parsed.
    if b"/ByteRange" not in content:
        return []
    from pyhanko.sign.fields import enumerate_sig_fields

    from shosa.report.reading import Unreadable, open_pdf

    try:
        with open_pdf(content, Limits()) as reader:
            return [name for name, _, _ in enumerate_sig_fields(reader, filled_status=True) if name in ROLES]
    except Unreadable:
        return []
