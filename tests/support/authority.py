"""Throw-away certificate authorities, their keys and revocation lists, and their servers on loopback."""

import asyncio
import threading
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cache
from http.server import BaseHTTPRequestHandler, HTTPServer
from itertools import count
from pathlib import Path

from asn1crypto import keys, tsp
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat, pkcs12
from cryptography.x509 import ocsp
from cryptography.x509.oid import AuthorityInformationAccessOID, ExtendedKeyUsageOID, NameOID
from pyhanko.sign.timestamps import DummyTimeStamper

from shosa.signing.certificates import to_asn1

_numbers = count()


def day(offset):
    return datetime.now(UTC).replace(microsecond=0) + timedelta(days=offset)


@dataclass(frozen=True)
class Holder:
    """A person or an authority. `key` is its unprotected .p12 file, with its chain, and `pem` its certificate."""

    private: object
    certificate: x509.Certificate
    chain: tuple
    key: Path
    pem: Path

    def issue(self, name, **options):
        return holder(self.key.parent, name, issuer=self, **options)

    def revocation_list(self, *revoked, when=-1, reason=None, lost=None, issued=0, due=7, extension=None):
        """The path of a list that revokes those holders. Times are in days from now."""
        builder = x509.CertificateRevocationListBuilder(self.certificate.subject, day(issued), day(due))
        for other in revoked:
            entry = x509.RevokedCertificateBuilder(other.certificate.serial_number, day(when))
            for detail in (reason and x509.CRLReason(reason), lost and x509.InvalidityDate(day(lost))):
                entry = entry.add_extension(detail, critical=False) if detail else entry
            builder = builder.add_revoked_certificate(entry.build())
        if extension:
            builder = builder.add_extension(extension, critical=True)
        path = self.key.with_name(f"{next(_numbers)}.crl")
        path.write_bytes(builder.sign(self.private, hashes.SHA256()).public_bytes(Encoding.PEM))
        return path

    def response(self, about, *, revoked=None, reason=None, issued=0, due=7, by=None, unknown=False):
        """An OCSP response about a holder, signed by the authority or `by` another. Times are in days from now."""
        status = "UNKNOWN" if unknown else "GOOD" if revoked is None else "REVOKED"
        times = (None if offset is None else day(offset) for offset in (issued, due, revoked))
        by = by or self
        builder = ocsp.OCSPResponseBuilder().add_response(
            about.certificate, self.certificate, hashes.SHA1(), ocsp.OCSPCertStatus[status], *times, reason
        )
        builder = builder.responder_id(ocsp.OCSPResponderEncoding.HASH, by.certificate).certificates([by.certificate])
        return builder.sign(by.private, hashes.SHA256()).public_bytes(Encoding.DER)


def holder(folder, name, *, issuer=None, authority=False, depth=None, valid=(-100, 100), private=None, **uses):
    """A new holder, self-signed unless it has an `issuer`. `valid` is in days from now.

    `uses` may give its `purpose`, and the addresses of its `crl` and `responder`.
    """
    purpose, crl, responder = map(uses.get, ("purpose", "crl", "responder"))
    private = private or ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])
    builder = x509.CertificateBuilder(
        issuer.certificate.subject if issuer else subject,
        subject,
        private.public_key(),
        x509.random_serial_number(),
        *map(day, valid),
    ).add_extension(x509.BasicConstraints(authority, depth), critical=True)
    if purpose:
        builder = builder.add_extension(x509.ExtendedKeyUsage([purpose]), critical=True)
    elif not authority:
        builder = builder.add_extension(x509.KeyUsage(True, True, *[False] * 7), critical=True)
    if crl:
        point = x509.DistributionPoint([x509.UniformResourceIdentifier(crl)], None, None, None)
        builder = builder.add_extension(x509.CRLDistributionPoints([point]), critical=False)
    if responder:
        way = x509.AccessDescription(AuthorityInformationAccessOID.OCSP, x509.UniformResourceIdentifier(responder))
        builder = builder.add_extension(x509.AuthorityInformationAccess([way]), critical=False)
    certificate = builder.sign(issuer.private if issuer else private, hashes.SHA256())
    chain = (issuer.certificate, *issuer.chain) if issuer else ()
    key = folder / f"{next(_numbers)}.p12"
    key.write_bytes(pkcs12.serialize_key_and_certificates(None, private, certificate, chain, NoEncryption()))
    key.with_suffix(".pem").write_bytes(certificate.public_bytes(Encoding.PEM))
    return Holder(private, certificate, chain, key, key.with_suffix(".pem"))


def time_keeper(issuer, **options):
    options = {"purpose": ExtendedKeyUsageOID.TIME_STAMPING} | options
    return issuer.issue("Example time service", **{"private": rsa_key()} | options)


@cache
def rsa_key(bits=2048):
    return rsa.generate_private_key(65537, bits)


def time_service(keeper, *, when=None):
    """What answers an RFC 3161 request, for `loopback`. `when` sets its clock, in days from now."""
    private = keys.PrivateKeyInfo.load(keeper.private.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption()))
    clock = None if when is None else day(when)
    stamper = DummyTimeStamper(to_asn1(keeper.certificate), private, list(map(to_asn1, keeper.chain)), fixed_dt=clock)
    return lambda request: asyncio.run(stamper.async_request_tsa_response(tsp.TimeStampReq.load(request))).dump()


@contextmanager
def loopback(answer):
    """Serve `answer(request body)` on this machine, or 404 for None. Gives the address and the requests seen."""
    seen = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            seen.append(self.path)
            body = answer(self.rfile.read(int(self.headers.get("Content-Length", 0))))
            self.send_response(404 if body is None else 200)
            self.send_header("Content-Type", "application/timestamp-reply")
            self.end_headers()
            self.wfile.write(body or b"")

        do_POST = do_GET

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/", seen
        finally:
            server.shutdown()
