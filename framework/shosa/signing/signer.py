"""Who signed, and when."""

from datetime import datetime

from shosa.checks.record import Record


class Signer(Record):
    """Who signed in which role. The fingerprints are the SHA-256 of the certificate and of its public key."""

    role: str
    signer: str
    subject: str
    issuer: str
    fingerprint: str
    key_fingerprint: str


class Signature(Signer):
    """`time` is by the signer's own clock unless `time_stamped`. `problems` say why it is not intact or not trusted.

    `archived`: a trusted archive time stamp covers it, and has not lapsed.
    """

    time: datetime | None
    time_stamped: bool
    intact: bool
    trusted: bool
    revocation_checked: bool
    archived: bool = False
    problems: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


class ArchiveStamp(Record):
    """A time stamp on the whole file. A trusted one lapses at `renew_by`, unless a later one covers it by then."""

    time: datetime
    authority: str
    fingerprint: str
    intact: bool
    trusted: bool
    renew_by: datetime | None = None
    problems: tuple[str, ...] = ()
