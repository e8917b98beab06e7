"""Reading certificates and revocation lists, and what one certificate says of itself."""

import hashlib
import re
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from os import PathLike
from pathlib import Path
from typing import TypeVar

import asn1crypto.x509
from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from shosa.base.errors import InputError
from shosa.signing.signer import Signer
from shosa.signing.strength import key_weakness

LARGEST_CREDENTIAL = 64 * 2**20

_LONGEST_CHAIN = 6

_Item = TypeVar("_Item")
_Extension = TypeVar("_Extension", bound=x509.ExtensionType)

_PEM_LIST = re.compile(rb"-----BEGIN X509 CRL-----.+?-----END X509 CRL-----", re.DOTALL)
# The purposes found in a person's certificate. The last three are document signing: RFC 9336, Microsoft and Adobe.
_PERSONAL_PURPOSES = {
    ExtendedKeyUsageOID.ANY_EXTENDED_KEY_USAGE,
    ExtendedKeyUsageOID.EMAIL_PROTECTION,
    ExtendedKeyUsageOID.CLIENT_AUTH,
    *map(x509.ObjectIdentifier, ("1.3.6.1.5.5.7.3.36", "1.3.6.1.4.1.311.10.3.12", "1.2.840.113583.1.1.5")),
}


def read_credential(path: Path) -> bytes:
    """The bytes of a key, certificate or revocation list, or an InputError."""
    try:
        if not path.is_file():
            raise InputError(f"{path} is not a file." if path.exists() else f"{path}: no such file.")
        if path.stat().st_size > LARGEST_CREDENTIAL:
            raise InputError(f"{path} is too large to be a key, a certificate or a revocation list.")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None


def load_certificates(paths: Iterable[str | PathLike[str]]) -> list[x509.Certificate]:
    """All the certificates in these PEM or DER files, or in the .pem, .crt and .cer files of these folders."""

    def parse(content: bytes) -> list[x509.Certificate]:
        if b"-----BEGIN" in content:
            return x509.load_pem_x509_certificates(content)
        return [x509.load_der_x509_certificate(content)]

    return _load(paths, (".pem", ".crt", ".cer"), parse, "a certificate. Give the .pem file, not the key")


def load_revocation_lists(paths: Iterable[str | PathLike[str]]) -> list[x509.CertificateRevocationList]:
    """All the lists in these PEM or DER files, or in the .crl files of these folders."""
    return _load(paths, (".crl",), parse_revocation_lists, "a certificate revocation list")


def parse_revocation_lists(content: bytes) -> list[x509.CertificateRevocationList]:
    """From PEM or DER."""
    return [x509.load_pem_x509_crl(block) for block in _PEM_LIST.findall(content)] or [x509.load_der_x509_crl(content)]


def _load(
    paths: Iterable[str | PathLike[str]], suffixes: tuple[str, ...], parse: Callable[[bytes], list[_Item]], what: str
) -> list[_Item]:
    found = []
    for path in map(Path, [paths] if isinstance(paths, str | PathLike) else paths):
        files = sorted(file for file in path.glob("*") if file.suffix.lower() in suffixes) if path.is_dir() else [path]
        if not files:
            raise InputError(f"The folder {path} holds no {' or '.join(suffixes)} file.")
        for file in files:
            content = read_credential(file)
            try:
                found += parse(content)
            except (ValueError, x509.InvalidVersion):
                raise InputError(f"{file} is not {what}.") from None
    return found


def extension(extensions: x509.Extensions, kind: type[_Extension]) -> _Extension | None:
    """The extension of this kind, if there is one."""
    return next((item.value for item in extensions if isinstance(item.value, kind)), None)


def common_name(name: x509.Name) -> str:
    """The name to show, on one line."""
    parts = name.get_attributes_for_oid(NameOID.COMMON_NAME)
    text = str(parts[-1].value) if parts else name.rfc4514_string()
    return "".join(letter if letter.isprintable() else " " for letter in text)


def fingerprint(certificate: x509.Certificate) -> str:
    """The SHA-256 of the certificate, in hexadecimal."""
    return hashlib.sha256(certificate.public_bytes(Encoding.DER)).hexdigest()


def key_fingerprint(certificate: x509.Certificate) -> str:
    """The SHA-256 of its public key, which stays the same when a certificate is renewed."""
    key = certificate.public_key().public_bytes(Encoding.DER, PublicFormat.SubjectPublicKeyInfo)
    return hashlib.sha256(key).hexdigest()


def describe_signer(role: str, certificate: x509.Certificate) -> Signer:
    """The holder of `certificate`, signing as `role`."""
    return Signer(
        role=role,
        signer=common_name(certificate.subject),
        subject=certificate.subject.rfc4514_string(),
        issuer=certificate.issuer.rfc4514_string(),
        fingerprint=fingerprint(certificate),
        key_fingerprint=key_fingerprint(certificate),
    )


def issued_by(certificate: x509.Certificate, issuer: x509.Certificate) -> bool:
    """Whether the key of `issuer` signed the certificate."""
    try:
        certificate.verify_directly_issued_by(issuer)
    except (ValueError, TypeError, InvalidSignature, UnsupportedAlgorithm):
        return False
    return True


def to_asn1(certificate: x509.Certificate) -> asn1crypto.x509.Certificate:
    """pyHanko's form of a certificate."""
    return asn1crypto.x509.Certificate.load(certificate.public_bytes(Encoding.DER))


def from_asn1(certificate: asn1crypto.x509.Certificate) -> x509.Certificate:
    """pyHanko's form of a certificate as cryptography's."""
    return x509.load_der_x509_certificate(certificate.dump())


def lineage(certificate: x509.Certificate, others: Sequence[x509.Certificate]) -> list[x509.Certificate]:
    """Those of `others` above it. A search among arbitrary certificates could be made to take for ever."""
    line = [certificate]
    for _ in range(_LONGEST_CHAIN):
        issuer = next((other for other in others if other not in line and issued_by(line[-1], other)), None)
        if issuer is None:
            break
        line.append(issuer)
    return line[1:]


def distribution_names(certificate: x509.Certificate) -> list[x509.GeneralName]:
    """Where its authority publishes revocation lists."""
    points = extension(certificate.extensions, x509.CRLDistributionPoints) or ()
    return [name for point in points for name in point.full_name or ()]


def is_authority(certificate: x509.Certificate) -> bool:
    """Whether it may vouch for others."""
    constraints = extension(certificate.extensions, x509.BasicConstraints)
    usage = extension(certificate.extensions, x509.KeyUsage)
    return constraints is not None and constraints.ca and (usage is None or usage.key_cert_sign)


def out_of_date(certificate: x509.Certificate, moment: datetime) -> str | None:
    """Why the certificate is not valid at `moment`, or None."""
    name = common_name(certificate.subject)
    if moment > certificate.not_valid_after_utc:
        return f"The certificate of '{name}' expired on {certificate.not_valid_after_utc:%Y-%m-%d}."
    if moment < certificate.not_valid_before_utc:
        return f"The certificate of '{name}' is not valid before {certificate.not_valid_before_utc:%Y-%m-%d %H:%M} UTC."
    return None


def weak_key(certificate: x509.Certificate) -> str | None:
    """Why its key cannot be relied on, or None."""
    weakness = key_weakness(certificate)
    return weakness and f"The key of '{common_name(certificate.subject)}' is {weakness}."


def unfit_to_sign(certificate: x509.Certificate, moment: datetime) -> str | None:
    """Why its holder cannot sign a document at that moment, if so."""
    usage = extension(certificate.extensions, x509.KeyUsage)
    purposes = extension(certificate.extensions, x509.ExtendedKeyUsage)
    if (usage is not None and not (usage.digital_signature or usage.content_commitment)) or (
        purposes is not None and _PERSONAL_PURPOSES.isdisjoint(purposes)
    ):
        return f"The certificate of '{common_name(certificate.subject)}' is not for signing documents."
    return weak_key(certificate) or out_of_date(certificate, moment)


def may_stamp_time(certificate: x509.Certificate) -> bool:
    """Whether the certificate is meant for time stamps."""
    return ExtendedKeyUsageOID.TIME_STAMPING in (extension(certificate.extensions, x509.ExtendedKeyUsage) or ())
