"""Whether a certificate leads to one that the reader trusts."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import zip_longest

from cryptography import x509
from pyhanko_certvalidator import CertificateValidator, ValidationContext
from pyhanko_certvalidator.errors import PathError, ValidationError

from shosa.report.reading import printable
from shosa.signing.certificates import (
    common_name,
    extension,
    from_asn1,
    is_authority,
    issued_by,
    lineage,
    out_of_date,
    to_asn1,
    weak_key,
)
from shosa.signing.coroutines import finish
from shosa.signing.revocation import Revocations, Standing
from shosa.signing.statements import Statement
from shosa.signing.strength import is_strong


@dataclass(frozen=True)
class Judgement:
    """`fault` is None for a trusted certificate, whose `chain` leads up to one that the reader named.

    `proof` shows that it was not revoked, or else `unknown` says why that cannot be told. A self-signed certificate
    has neither. `proofs` are those of the whole chain, and `unknown_above` says which of the authorities between
    have none although the certificate has.
    """

    fault: str | None
    chain: tuple[x509.Certificate, ...] = ()
    unknown: str | None = None
    proof: Statement | None = None
    proofs: tuple[Statement, ...] = ()
    unknown_above: tuple[str, ...] = ()

    @property
    def expiry(self) -> datetime | None:
        return min((link.not_valid_after_utc for link in self.chain), default=None)


@dataclass(frozen=True)
class Trust:
    """The people and authorities that the reader named. The system's own list of authorities is never used."""

    anchors: Sequence[x509.Certificate]
    revocations: Revocations

    def offline(self) -> "Trust":
        return Trust(self.anchors, Revocations())

    def judge(
        self,
        certificate: x509.Certificate,
        others: Sequence[x509.Certificate],
        moment: datetime,
        *,
        proven: datetime | None,
    ) -> Judgement:
        """Judge it as at `moment`. A time stamp may have `proven` when its key was used. `others` help to a chain."""
        others = lineage(certificate, [*others, *self.revocations.embedded.certificates])
        if fault := weak_key(certificate):
            return Judgement(fault)
        chain = [certificate] if certificate in self.anchors else self._chain(certificate, others, moment)
        if isinstance(chain, str):
            return Judgement(chain)
        for link in chain:
            # The reader vouches for the last link, whoever signed it and however.
            if (
                fault := out_of_date(link, moment)
                or weak_key(link)
                or (None if link is chain[-1] else _weakly_signed(link))
            ):
                return Judgement(fault)
        standings = {}
        for link, issuer in zip_longest(chain, chain[1:]):
            if link.issuer == link.subject and (issued_by(link, link) or _weakly_signed(link)):
                continue
            issuer = issuer or next((item for item in (*self.anchors, *others) if issued_by(link, item)), None)
            standings[link] = self.revocations.standing(link, issuer, moment, proven)
            if revoked := standings[link].revoked:
                return Judgement(revoked)
        own = standings.get(certificate, Standing())
        proofs = tuple(standing.proof for standing in standings.values() if standing.proof)
        unknown_above = tuple(
            f"The authority '{common_name(link.subject)}' may itself have been revoked. {unknown}"
            for link in chain[1:-1]
            if own.proof and (unknown := standings.get(link, Standing()).unknown)
        )
        return Judgement(None, tuple(chain), own.unknown, own.proof, proofs, unknown_above)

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
        faults = (
            out_of_date(link, moment) or weak_key(link) or _weakly_signed(link) for link in (certificate, *others)
        )
        return next(filter(None, faults), f"The chain of certificates is not valid: {printable(error)}.")

    def _stranger(self, certificate: x509.Certificate) -> str:
        name = common_name(certificate.subject)
        if not self.anchors:
            return f"Nobody is trusted yet. Give the certificate of '{name}', or of its authority, with --trust."
        if any(common_name(anchor.subject) == name for anchor in self.anchors):
            return f"This is not the certificate that you trust for '{name}', though it bears that name."
        return f"The certificate of '{name}' is not trusted, and no trusted authority issued it."


def _weakly_signed(certificate: x509.Certificate) -> str | None:
    if is_strong(to_asn1(certificate)["signature_algorithm"]):
        return None
    return f"The certificate of '{common_name(certificate.subject)}' was signed with a weak or unknown digest."
