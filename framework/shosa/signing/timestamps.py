"""RFC 3161 time stamps: those on signatures, and archive time stamps on the whole file."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime

from asn1crypto import cms
from cryptography import x509
from pyhanko.sign.general import extract_certificate_info, extract_signer_info

from shosa.signing.certificates import common_name, from_asn1, may_stamp_time
from shosa.signing.containers import validate
from shosa.signing.statements import CLOCK_SKEW
from shosa.signing.strength import STRONG_DIGESTS, signs_strongly
from shosa.signing.trust import Judgement, Trust


@dataclass(frozen=True)
class TimeStamp:
    """`genuine`: it is undamaged and belongs to what it stamps. `judgement.fault`: why it proves nothing, if so."""

    time: datetime
    certificate: x509.Certificate
    judgement: Judgement
    genuine: bool = True

    @property
    def authority(self) -> str:
        return common_name(self.certificate.subject)


def is_genuine(token: cms.SignedData, digest_by: Callable[[str], bytes]) -> bool:
    """Whether the token is undamaged, and stamps the digest that `digest_by` gives for an algorithm's name."""
    if token["encap_content_info"]["content_type"].native != "tst_info":
        return False
    imprint = token["encap_content_info"]["content"].parsed["message_imprint"]
    stamped = imprint["hashed_message"].native
    return all(validate(token)) and bool(stamped == digest_by(imprint["hash_algorithm"]["algorithm"].native))


def stamp_on_signature(signer: cms.SignerInfo, trust: Trust, renewed: datetime | None) -> TimeStamp | None:
    """What a signature's time stamp proves. None where it has none."""
    tokens = [item for item in signer["unsigned_attrs"] or () if item["type"].native == "signature_time_stamp_token"]
    if not tokens:
        return None
    token = tokens[0]["values"][0]["content"]
    stamp = judge_stamp(token, trust, renewed)
    if is_weak(token) or is_genuine(token, lambda name: hashlib.new(name, signer["signature"].native).digest()):
        return stamp
    return TimeStamp(
        stamp.time, stamp.certificate, Judgement("It is damaged, or was made for another signature."), False
    )


def judge_stamp(token: cms.SignedData, trust: Trust, renewed: datetime | None) -> TimeStamp:
    """Whether a genuine token is to be believed. `renewed` is when a trusted archive time stamp covered it."""
    time = token["encap_content_info"]["content"].parsed["gen_time"].native
    certificates = extract_certificate_info(token)
    certificate = from_asn1(certificates.signer_cert)
    if is_weak(token):
        judgement = Judgement("It uses a weak or unknown digest.")
    elif not may_stamp_time(certificate):
        judgement = Judgement("Its certificate is not for time-stamping.")
    elif time > (renewed or datetime.now(UTC)) + CLOCK_SKEW:
        judgement = Judgement(
            "It is later than the time stamp that covers it." if renewed else "It lies in the future."
        )
    else:
        # A stamp cannot vouch for its own time, so only a later one can show that it preceded a revocation.
        judgement = trust.judge(certificate, [*map(from_asn1, certificates.other_certs)], time, proven=renewed)
    return TimeStamp(time, certificate, judgement)


def is_weak(token: cms.SignedData) -> bool:
    """Whether it stamps, or is signed with, a weak or unknown digest."""
    imprint = token["encap_content_info"]["content"].parsed["message_imprint"]
    return imprint["hash_algorithm"]["algorithm"].native not in STRONG_DIGESTS or not signs_strongly(
        extract_signer_info(token)
    )
