"""Making and opening PKCS#12 signing keys."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import asn1crypto.keys
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import NameOID

from shosa.base.atomic import write_atomically
from shosa.base.errors import InputError, ShosaError
from shosa.signing.certificates import read_credential, to_asn1, unfit_to_sign

if TYPE_CHECKING:
    from pyhanko.sign.signers import Signer

PASSPHRASE_VARIABLE = "SHOSA_PASSPHRASE"

_LONGEST_NAME = 64
_MOST_DAYS = 36_500
_PASSPHRASE_ROUNDS = 600_000
# A colleague's clock may be a little behind.
_BACKDATING = timedelta(hours=1)
# An ASN.1 sequence that opens with version 3. A certificate in DER is a sequence too.
_PKCS12_START = re.compile(rb"\x30.{1,5}\x02\x01\x03", re.DOTALL)


@dataclass(frozen=True)
class SigningKey:
    """`chain` holds the certificates of the authorities above `certificate`."""

    private: rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey
    certificate: x509.Certificate
    chain: tuple[x509.Certificate, ...]

    @contextmanager
    def signer(self) -> Iterator["Signer"]:
        from pyhanko.sign.signers import SimpleSigner
        from pyhanko_certvalidator.registry import SimpleCertificateStore

        private = self.private.private_bytes(
            serialization.Encoding.DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
        yield SimpleSigner(
            signing_cert=to_asn1(self.certificate),
            signing_key=asn1crypto.keys.PrivateKeyInfo.load(private),
            cert_registry=SimpleCertificateStore.from_certs(map(to_asn1, self.chain)),
        )


def generate_key(
    name: str,
    output: str | PathLike[str],
    *,
    passphrase: str | None = None,
    organisation: str | None = None,
    days: int = 3650,
) -> Path:
    """Write a self-signed key to `output`, and its certificate beside it. Returns the certificate's path.

    Neither file is ever overwritten. The passphrase defaults to SHOSA_PASSPHRASE; with none, the key is unprotected.
    """
    output = Path(output)
    certificate_path = check_key_name(output)
    if not 1 <= days <= _MOST_DAYS:
        raise InputError(f"days: must be between 1 and {_MOST_DAYS:,}.")
    parts = [] if organisation is None else [_name_part(NameOID.ORGANIZATION_NAME, organisation, "organisation")]
    subject = x509.Name([*parts, _name_part(NameOID.COMMON_NAME, name, "name")])
    private = ec.generate_private_key(ec.SECP256R1())
    certificate = _self_signed(subject, private, days)
    encryption: serialization.KeySerializationEncryption = serialization.NoEncryption()
    if secret := _secret(passphrase):
        encryption = (
            serialization.PrivateFormat.PKCS12.encryption_builder().kdf_rounds(_PASSPHRASE_ROUNDS).build(secret)
        )
    bundle = pkcs12.serialize_key_and_certificates(None, private, certificate, None, encryption)
    write_atomically(output, bundle, overwrite=False, private=True)
    try:
        write_atomically(certificate_path, certificate.public_bytes(serialization.Encoding.PEM), overwrite=False)
    except ShosaError:
        output.unlink()
        raise
    return certificate_path


def check_key_name(output: Path) -> Path:
    """Refuse a name that a new key cannot have. Returns the name of its certificate."""
    if output.suffix.lower() not in (".p12", ".pfx"):
        raise InputError(f"{output}: a key's name must end in .p12.")
    certificate = output.with_suffix(".pem")
    for path in (output, certificate):
        if os.path.lexists(path):
            raise InputError(f"{path} already exists and was left as it is. Choose another name.")
    return certificate


def needs_passphrase(path: Path) -> bool:
    """Whether the key file cannot be opened without one."""
    content = _key_bytes(path)
    try:
        pkcs12.load_key_and_certificates(content, None)
    except ValueError:
        return True
    return False


def load_key(path: Path, passphrase: str | None) -> SigningKey:
    """Open a key that can sign today."""
    secret = _secret(passphrase)
    try:
        private, certificate, chain = pkcs12.load_key_and_certificates(_key_bytes(path), secret)
    except InputError:
        raise
    except ValueError:
        if secret is None:
            raise InputError(f"{path} needs a passphrase. Set {PASSPHRASE_VARIABLE}, or run in a terminal.") from None
        if needs_passphrase(path):
            raise InputError(f"{path}: the passphrase is wrong, or the file is damaged.") from None
        return load_key(path, "")
    if certificate is None or not isinstance(private, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey):
        raise InputError(f"{path} must hold an RSA or elliptic-curve key together with its certificate.")
    if fault := unfit_to_sign(certificate, datetime.now(UTC)):
        raise InputError(f"{path}: {fault} Use another key.")
    return SigningKey(private, certificate, tuple(chain))


def _key_bytes(path: Path) -> bytes:
    content = read_credential(path)
    if not _PKCS12_START.match(content):
        raise InputError(f"{path} is not a PKCS#12 key. Give the .p12 file, not the .pem certificate.")
    return content


def _secret(passphrase: str | None) -> bytes | None:
    given = os.environ.get(PASSPHRASE_VARIABLE, "") if passphrase is None else passphrase
    return given.encode(errors="surrogateescape") or None


def _name_part(kind: x509.ObjectIdentifier, text: str, what: str) -> "x509.NameAttribute[str]":
    text = text.strip()
    if not text or not text.replace("\u3000", " ").isprintable() or len(text.encode()) > _LONGEST_NAME:
        raise InputError(f"The {what} must be one line of 1 to {_LONGEST_NAME} letters, or up to 21 Japanese ones.")
    return x509.NameAttribute(kind, text)


def _self_signed(subject: x509.Name, private: ec.EllipticCurvePrivateKey, days: int) -> x509.Certificate:
    now = datetime.now(UTC)
    signing_only = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=False,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    return (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(subject)
        .public_key(private.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - _BACKDATING)
        .not_valid_after(now + timedelta(days=days))
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(signing_only, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(private.public_key()), critical=False)
        .sign(private, hashes.SHA256())
    )
