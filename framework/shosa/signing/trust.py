"""Whether a certificate leads to one that the reader trusts."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import zip_longest

import asn1crypto.x509
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko_certvalidator import CertificateValidator, ValidationContext
from pyhanko_certvalidator.errors import PathError, ValidationError

from shosa.report.reading import printable
from shosa.signing.certificates import common_name, extension, is_authority, issued_by, out_of_date
from shosa.signing.coroutines import finish
from shosa.signing.revocation import RevocationLists

_LONGEST_CHAIN = 6


@dataclass(frozen=True)
class Judgement:
    """`fault` is None for a trusted certificate. `unknown` says why the revocation lists cannot tell."""

    fault: str | None
    unknown: str | None = None
    revocation_checked: bool = False


def to_asn1(certificate: x509.Certificate) -> asn1crypto.x509.Certificate:
    """pyHanko's form of a certificate."""
    return asn1crypto.x509.Certificate.load(certificate.public_bytes(Encoding.DER))


def from_asn1(certificate: asn1crypto.x509.Certificate) -> x509.Certificate:
    """pyHanko's form of a certificate as cryptography's."""
    return x509.load_der_x509_certificate(certificate.dump())


def _lineage(certificate: x509.Certificate, others: Sequence[x509.Certificate]) -> list[x509.Certificate]:
    """Those of `others` above it. A search among arbitrary certificates could be made to take for ever."""
    line = [certificate]
    for _ in range(_LONGEST_CHAIN):
        issuer = next((other for other in others if other not in line and issued_by(line[-1], other)), None)
        if issuer is None:
            break
        line.append(issuer)
    return line[1:]


@dataclass(frozen=True)
class Trust:
    """The people and authorities that the reader named. The system's own list of authorities is never used."""

    anchors: Sequence[x509.Certificate]
    revocations: RevocationLists

    def judge(
        self, certificate: x509.Certificate, others: Sequence[x509.Certificate], moment: datetime, *, proven: bool
    ) -> Judgement:
        """Judge it as at `moment`, which a time stamp may have `proven`. `others` may complete its chain."""
        others = _lineage(certificate, others)
        chain = [certificate] if certificate in self.anchors else self._chain(certificate, others, moment)
        if isinstance(chain, str):
            return Judgement(chain)
        for link in chain:
            if fault := out_of_date(link, moment):
                return Judgement(fault)
        judgement = Judgement(None)
        for link, issuer in zip_longest(chain, chain[1:]):
            if not self.revocations.wanted or issued_by(link, link):
                continue
            issuer = issuer or next((item for item in (*self.anchors, *others) if issued_by(link, item)), None)
            standing = self.revocations.standing(link, issuer, moment, proven=proven)
            if standing.revoked:
                return Judgement(standing.revoked)
            if link is certificate:
                judgement = Judgement(None, standing.unknown, revocation_checked=standing.unknown is None)
        return judgement

    def _chain(
        self, certificate: x509.Certificate, others: Sequence[x509.Certificate], moment: datetime
    ) -> list[x509.Certificate] | str:
        """From the certificate up to a trusted authority, or why there is no such chain."""
        # To trust a person is not to trust everyone for whom that person makes a certificate.
        authorities = [anchor for anchor in self.anchors if is_authority(anchor)]
        # A renewed authority keeps its name and key, and only the first of such twins would be tried.
        authorities.sort(key=lambda anchor: out_of_date(anchor, moment) is not None)
        context = ValidationContext(
            trust_roots=[to_asn1(anchor) for anchor in authorities],
            other_certs=[to_asn1(other) for other in others],
            moment=moment,
            allow_fetching=False,
            revocation_mode="none",
        )
        try:
            path = finish(CertificateValidator(to_asn1(certificate), validation_context=context).async_validate_path())
        except (PathError, ValidationError) as error:
            return self._why_not(certificate, others, moment, error)
        chain = [from_asn1(link) for link in path.iter_certs(include_root=True)][::-1]
        if chain[0] != certificate:
            return self._stranger(certificate)
        constraints = extension(chain[-1].extensions, x509.BasicConstraints)
        if constraints is not None and constraints.path_length is not None and len(chain) - 2 > constraints.path_length:
            return f"The chain to '{common_name(chain[-1].subject)}' is longer than that authority allows."
        return [certificate, *chain[1:]]

    def _why_not(
        self, certificate: x509.Certificate, others: Sequence[x509.Certificate], moment: datetime, error: Exception
    ) -> str:
        if isinstance(error, PathError) or certificate.issuer == certificate.subject:
            return self._stranger(certificate)
        dates = (out_of_date(link, moment) for link in (certificate, *others))
        return next(filter(None, dates), f"The chain of certificates is not valid: {printable(error)}.")

    def _stranger(self, certificate: x509.Certificate) -> str:
        name = common_name(certificate.subject)
        if not self.anchors:
            return f"Nobody is trusted yet. Give the certificate of '{name}', or of its authority, with --trust."
        if any(common_name(anchor.subject) == name for anchor in self.anchors):
            return f"This is not the certificate that you trust for '{name}', though it bears that name."
        return f"The certificate of '{name}' is not trusted, and no trusted authority issued it."
