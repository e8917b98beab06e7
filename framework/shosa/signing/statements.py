"""What an authority says of one certificate, in a revocation list or an OCSP response (RFC 5280, RFC 6960)."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import asn1crypto.crl
import asn1crypto.ocsp
from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives.serialization import Encoding
from cryptography.x509.oid import ExtendedKeyUsageOID
from pyhanko_certvalidator.sig_validate import DefaultSignatureValidator

from shosa.signing.certificates import (
    distribution_names,
    extension,
    from_asn1,
    is_authority,
    issued_by,
    out_of_date,
    to_asn1,
)
from shosa.signing.strength import is_strong, key_weakness

CLOCK_SKEW = timedelta(minutes=10)

_COMPROMISES = ("key_compromise", "ca_compromise")


@dataclass(frozen=True)
class Revocation:
    """`lost` is when the key ceased to be safe, where the authority says."""

    date: datetime
    reason: str | None
    lost: datetime | None

    def came_after(self, moment: datetime) -> bool:
        if self.lost is not None:
            return moment < min(self.lost, self.date)
        # A stolen key may have been in use long before anyone noticed.
        return moment < self.date and self.reason not in _COMPROMISES


@dataclass(frozen=True)
class Statement:
    """`encoded` is the list or response. `good_until` is None where its silence on a revocation means nothing."""

    encoded: bytes
    is_list: bool
    issued: datetime
    good_until: datetime | None
    revocation: Revocation | None

    def covers(self, moment: datetime) -> bool:
        return self.good_until is not None and moment <= self.good_until

    def follows(self, moment: datetime) -> bool:
        """Whether it is late enough to know of every revocation before `moment`."""
        return self.issued + CLOCK_SKEW >= moment


def listed(
    revocations: x509.CertificateRevocationList, certificate: x509.Certificate, issuer: x509.Certificate
) -> Statement | None:
    """None unless the certificate's issuer signed the list."""
    encoded = revocations.public_bytes(Encoding.DER)
    try:
        if revocations.issuer != certificate.issuer or not revocations.is_signature_valid(issuer.public_key()):  # type: ignore[arg-type]
            return None
    except (TypeError, UnsupportedAlgorithm):
        return None
    revocation = None
    if (entry := revocations.get_revoked_certificate_by_serial_number(certificate.serial_number)) is not None:
        reason, lost = extension(entry.extensions, x509.CRLReason), extension(entry.extensions, x509.InvalidityDate)
        revocation = Revocation(
            entry.revocation_date_utc,
            reason.reason.name if reason else None,
            lost.invalidity_date_utc if lost else None,
        )
    scope = extension(revocations.extensions, x509.IssuingDistributionPoint)
    partial = scope is not None and (
        scope.only_some_reasons
        or (scope.only_contains_user_certs if is_authority(certificate) else scope.only_contains_ca_certs)
        or scope.only_contains_attribute_certs
        or (scope.full_name and set(scope.full_name).isdisjoint(distribution_names(certificate)))
    )
    complete = (
        not partial
        and extension(revocations.extensions, x509.DeltaCRLIndicator) is None
        and is_strong(asn1crypto.crl.CertificateList.load(encoded)["signature_algorithm"])
        # Authorities forget a certificate once it has expired.
        and revocations.last_update_utc <= certificate.not_valid_after_utc
    )
    due = revocations.next_update_utc or datetime.max.replace(tzinfo=UTC)
    return Statement(encoded, True, revocations.last_update_utc, due if complete else None, revocation)


def answered(encoded: bytes, certificate: x509.Certificate, issuer: x509.Certificate) -> list[Statement]:
    """What an OCSP response says of the certificate. Nothing, unless its issuer or that one's responder signed it."""
    try:
        return list(_answers(encoded, certificate, issuer))
    except (ValueError, TypeError, KeyError, x509.InvalidVersion):
        return []


def _answers(encoded: bytes, certificate: x509.Certificate, issuer: x509.Certificate) -> Iterator[Statement]:
    response = asn1crypto.ocsp.OCSPResponse.load(encoded)
    if response["response_status"].native != "successful":
        return
    basic = response["response_bytes"]["response"].parsed
    produced = basic["tbs_response_data"]["produced_at"].native
    for answer in basic["tbs_response_data"]["responses"]:
        status, issued = answer["cert_status"], answer["this_update"].native
        if not _names(answer["cert_id"], certificate, issuer) or not _signed_for(basic, issuer, produced):
            continue
        revocation = None
        if status.name == "revoked":
            lost = answer.invalidity_date_value
            revocation = Revocation(
                status.chosen["revocation_time"].native, status.chosen["revocation_reason"].native, lost and lost.native
            )
        credible = status.name != "unknown" and issued <= min(
            certificate.not_valid_after_utc, produced + CLOCK_SKEW, datetime.now(UTC) + CLOCK_SKEW
        )
        due = answer["next_update"].native or issued + CLOCK_SKEW
        yield Statement(encoded, False, issued, due if credible else None, revocation)


def _names(identity: asn1crypto.ocsp.CertId, certificate: x509.Certificate, issuer: x509.Certificate) -> bool:
    # SHA-1 is usual here, and only names the issuer, whose signature is checked.
    digest = identity["hash_algorithm"]["algorithm"].native
    return bool(
        identity["serial_number"].native == certificate.serial_number
        and digest in ("sha1", "sha256")
        and identity["issuer_name_hash"].native == getattr(to_asn1(certificate).issuer, digest)
        and identity["issuer_key_hash"].native == getattr(to_asn1(issuer).public_key, digest)
    )


def _signed_for(response: asn1crypto.ocsp.BasicOCSPResponse, issuer: x509.Certificate, produced: datetime) -> bool:
    responders = [
        other
        for other in map(from_asn1, response["certs"] or ())
        if ExtendedKeyUsageOID.OCSP_SIGNING in (extension(other.extensions, x509.ExtendedKeyUsage) or ())
        and issued_by(other, issuer)
        and is_strong(to_asn1(other)["signature_algorithm"])
        and not (key_weakness(other) or out_of_date(other, produced))
    ]
    return is_strong(response["signature_algorithm"]) and any(_signed(response, by) for by in (issuer, *responders))


def _signed(response: asn1crypto.ocsp.BasicOCSPResponse, signer: x509.Certificate) -> bool:
    try:
        DefaultSignatureValidator().validate_signature(
            response["signature"].native,
            response["tbs_response_data"].dump(),
            to_asn1(signer).public_key,
            response["signature_algorithm"],
        )
    # The last is pyHanko's word for a key of another kind than the signature.
    except (InvalidSignature, NotImplementedError, AssertionError):
        return False
    return True
