"""Holding a certificate against all that its authority has said of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

from cryptography import x509

from shosa.base.addresses import without_passwords
from shosa.report.reading import printable
from shosa.signing.certificates import common_name
from shosa.signing.downloads import Downloads, addresses
from shosa.signing.statements import Statement, answered, listed
from shosa.signing.validation_data import ValidationData


@dataclass(frozen=True)
class Standing:
    """Why the certificate no longer counts, or why that is `unknown`, or else the `proof` that it was good."""

    revoked: str | None = None
    unknown: str | None = None
    proof: Statement | None = None


@dataclass(frozen=True)
class Revocations:
    """The lists `given`, the data `embedded` in the report, and with `downloads`, the authorities' own servers.

    Where an answer is `required`, a report's own data must be later than the proven time of signing. Otherwise the
    thief of a key could embed the last list that did not name it.
    """

    given: Sequence[x509.CertificateRevocationList] = ()
    downloads: Downloads | None = None
    required: bool = False
    embedded: ValidationData = field(default_factory=ValidationData)

    def standing(
        self, certificate: x509.Certificate, issuer: x509.Certificate | None, moment: datetime, proven: datetime | None
    ) -> Standing:
        """Its standing at `moment`. A revocation is forgiven only if it came after the time that a stamp has `proven`.

        Call this for trusted certificates alone, so that a stranger's report cannot choose what is downloaded.
        """
        lists = [*self.given, *(self.downloads.lists(certificate) if self.downloads else ())]
        responses = self.downloads.responses(certificate, issuer) if self.downloads and issuer else []
        obtained = _statements(ValidationData((), lists, responses), certificate, issuer)
        embedded = _statements(self.embedded, certificate, issuer)
        for statement in (*obtained, *embedded):
            if (revocation := statement.revocation) and not (proven and revocation.came_after(proven)):
                name = common_name(certificate.subject)
                return Standing(f"The certificate of '{name}' was revoked on {revocation.date:%Y-%m-%d}.")
        usable = [*obtained, *(item for item in embedded if not self.required or (proven and item.follows(moment)))]
        if proofs := [item for item in usable if item.covers(moment)]:
            return Standing(proof=max(proofs, key=lambda item: (item.issued, not item.is_list)))
        authority = common_name(certificate.issuer)
        if obtained:
            return Standing(
                unknown=f"No revocation list or OCSP response of '{authority}' covers this certificate on "
                f"{moment:%Y-%m-%d}: it must be complete, not overdue on that day, strongly signed, and issued before "
                "the certificate's expiry."
            )
        if any(item.issuer == certificate.issuer for item in lists):
            return Standing(unknown=f"The revocation list in the name of '{authority}' cannot be traced to its key.")
        if self.downloads and (asked := ", ".join(map(without_passwords, addresses(certificate)))):
            return Standing(
                unknown=f"No revocation list or OCSP response of '{authority}' could be downloaded from "
                f"{printable(asked)}."
            )
        return Standing(unknown=f"No revocation list of '{authority}' was given.")


def _statements(
    source: ValidationData, certificate: x509.Certificate, issuer: x509.Certificate | None
) -> list[Statement]:
    if issuer is None:
        return []
    return [
        *filter(None, (listed(item, certificate, issuer) for item in source.lists)),
        *(statement for item in source.responses for statement in answered(item, certificate, issuer)),
    ]
