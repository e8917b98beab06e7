"""Asking the servers that a certificate names whether it has been revoked."""

import http.client
import urllib.request

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.serialization import Encoding
from cryptography.x509 import ocsp
from cryptography.x509.oid import AuthorityInformationAccessOID

from shosa.signing.certificates import LARGEST_CREDENTIAL, distribution_names, extension, parse_revocation_lists

_DOWNLOAD_SECONDS = 20


class Downloads:
    """Asks each question once. A server that fails has given no answer."""

    def __init__(self) -> None:
        self._replies: dict[tuple[str, bytes | None], bytes] = {}

    def lists(self, certificate: x509.Certificate) -> list[x509.CertificateRevocationList]:
        found = []
        for address in _web(distribution_names(certificate)):
            try:
                found += parse_revocation_lists(self._reply(address))
            except (ValueError, x509.InvalidVersion):
                continue
        return found

    def responses(self, certificate: x509.Certificate, issuer: x509.Certificate) -> list[bytes]:
        # Responders must understand a certificate that is named by SHA-1 (RFC 5019), and many know no other.
        question = ocsp.OCSPRequestBuilder().add_certificate(certificate, issuer, hashes.SHA1()).build()
        return [self._reply(address, question.public_bytes(Encoding.DER)) for address in _responders(certificate)]

    def _reply(self, address: str, question: bytes | None = None) -> bytes:
        if (address, question) not in self._replies:
            headers = {"Content-Type": "application/ocsp-request"} if question else {}
            try:
                request = urllib.request.Request(address, question, headers)
                with urllib.request.urlopen(request, timeout=_DOWNLOAD_SECONDS) as response:
                    self._replies[address, question] = response.read(LARGEST_CREDENTIAL)
            except (OSError, ValueError, http.client.HTTPException):
                self._replies[address, question] = b""
        return self._replies[address, question]


def addresses(certificate: x509.Certificate) -> list[str]:
    """Where `Downloads` asks about it."""
    return [*_responders(certificate), *_web(distribution_names(certificate))]


def _responders(certificate: x509.Certificate) -> list[str]:
    ways = extension(certificate.extensions, x509.AuthorityInformationAccess) or ()
    return _web([way.access_location for way in ways if way.access_method == AuthorityInformationAccessOID.OCSP])


def _web(names: list[x509.GeneralName]) -> list[str]:
    found = [name.value for name in names if isinstance(name, x509.UniformResourceIdentifier)]
    return [address for address in found if address.startswith(("http://", "https://"))]
