"""Holding a certificate against its authority's revocation lists."""

import http.client
import urllib.request
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from cryptography import x509

from shosa.signing.certificates import LARGEST_CREDENTIAL, common_name, extension, parse_revocation_lists

_DOWNLOAD_SECONDS = 20
_COMPROMISES = (x509.ReasonFlags.key_compromise, x509.ReasonFlags.ca_compromise)


@dataclass(frozen=True)
class Standing:
    """`revoked` says why the certificate no longer counts, and `unknown` why the lists cannot tell."""

    revoked: str | None = None
    unknown: str | None = None


class RevocationLists:
    """The lists given, and if `online`, those that certificates name."""

    def __init__(self, lists: Iterable[x509.CertificateRevocationList], *, online: bool) -> None:
        self._given = list(lists)
        self._online = online
        self._downloaded: dict[str, list[x509.CertificateRevocationList]] = {}

    @property
    def wanted(self) -> bool:
        return self._online or bool(self._given)

    def standing(
        self, certificate: x509.Certificate, issuer: x509.Certificate | None, moment: datetime, *, proven: bool
    ) -> Standing:
        """Its standing at `moment`. Only if a time stamp has `proven` that moment is a later revocation forgiven.

        Call this for trusted certificates alone, so that a stranger's report cannot choose what is downloaded.
        """
        authority = common_name(certificate.issuer)
        addresses = _addresses(certificate) if self._online else []
        offered = [*self._given, *(item for address in addresses for item in self._download(address))]
        named = [item for item in offered if item.issuer == certificate.issuer]
        genuine = [item for item in named if issuer is not None and _signed_by(item, issuer)]
        for item in genuine:
            entry = item.get_revoked_certificate_by_serial_number(certificate.serial_number)
            if entry is not None and not (proven and _still_good(entry, moment)):
                name = common_name(certificate.subject)
                return Standing(f"The certificate of '{name}' was revoked on {entry.revocation_date_utc:%Y-%m-%d}.")
        if not named:
            failure = f"could be downloaded from {', '.join(addresses)}" if addresses else "was given"
            return Standing(unknown=f"No revocation list of '{authority}' {failure}.")
        if not genuine:
            return Standing(unknown=f"The revocation list in the name of '{authority}' cannot be traced to its key.")
        if not any(_speaks_for(item, certificate, moment) for item in genuine):
            return Standing(
                unknown=f"No revocation list of '{authority}' covers this certificate on {moment:%Y-%m-%d}: it must be "
                "complete, not overdue on that day, and issued before the certificate's expiry."
            )
        return Standing()

    def _download(self, address: str) -> list[x509.CertificateRevocationList]:
        if address not in self._downloaded:
            try:
                with urllib.request.urlopen(address, timeout=_DOWNLOAD_SECONDS) as response:
                    self._downloaded[address] = parse_revocation_lists(response.read(LARGEST_CREDENTIAL))
            except (OSError, ValueError, http.client.HTTPException):
                self._downloaded[address] = []
        return self._downloaded[address]


def _distribution_names(certificate: x509.Certificate) -> list[x509.GeneralName]:
    points = extension(certificate.extensions, x509.CRLDistributionPoints) or ()
    return [name for point in points for name in point.full_name or ()]


def _addresses(certificate: x509.Certificate) -> list[str]:
    names = [
        name.value for name in _distribution_names(certificate) if isinstance(name, x509.UniformResourceIdentifier)
    ]
    return [name for name in names if name.startswith(("http://", "https://"))]


def _signed_by(revocations: x509.CertificateRevocationList, issuer: x509.Certificate) -> bool:
    try:
        return revocations.is_signature_valid(issuer.public_key())  # type: ignore[arg-type]
    except TypeError:
        return False


def _still_good(entry: x509.RevokedCertificate, moment: datetime) -> bool:
    if (lost := extension(entry.extensions, x509.InvalidityDate)) is not None:
        return moment < min(lost.invalidity_date_utc, entry.revocation_date_utc)
    reason = extension(entry.extensions, x509.CRLReason)
    # A stolen key may have been in use long before anyone noticed.
    return moment < entry.revocation_date_utc and (reason is None or reason.reason not in _COMPROMISES)


def _speaks_for(revocations: x509.CertificateRevocationList, certificate: x509.Certificate, moment: datetime) -> bool:
    """Whether absence from this list means anything. Authorities drop expired certificates from their lists."""
    scope = extension(revocations.extensions, x509.IssuingDistributionPoint)
    partial = scope is not None and (
        scope.only_some_reasons
        or scope.only_contains_ca_certs
        or scope.only_contains_attribute_certs
        or (scope.full_name and set(scope.full_name).isdisjoint(_distribution_names(certificate)))
    )
    return (
        not partial
        and extension(revocations.extensions, x509.DeltaCRLIndicator) is None
        and (revocations.next_update_utc or moment) >= moment
        and revocations.last_update_utc <= certificate.not_valid_after_utc
    )
