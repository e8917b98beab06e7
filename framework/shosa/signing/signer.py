"""Who signed."""

from cryptography import x509

from shosa.checks.record import Record
from shosa.signing import certificates


class Signer(Record):
    """Who signed in which role. The fingerprints are the SHA-256 of the certificate and of its public key."""

    role: str
    signer: str
    subject: str
    issuer: str
    fingerprint: str
    key_fingerprint: str


def describe_signer(role: str, certificate: x509.Certificate) -> Signer:
    """The holder of `certificate`, signing as `role`."""
    return Signer(
        role=role,
        signer=certificates.common_name(certificate.subject),
        subject=certificate.subject.rfc4514_string(),
        issuer=certificate.issuer.rfc4514_string(),
        fingerprint=certificates.fingerprint(certificate),
        key_fingerprint=certificates.key_fingerprint(certificate),
    )
