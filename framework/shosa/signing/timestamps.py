"""The RFC 3161 time stamp on a signature."""

import hashlib
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from asn1crypto import cms
from pyhanko.sign.general import extract_certificate_info, extract_signer_info
from pyhanko.sign.validation.generic_cms import validate_sig_integrity

from shosa.signing.certificates import common_name, may_stamp_time
from shosa.signing.integrity import STRONG_DIGESTS
from shosa.signing.trust import Trust, from_asn1

_CLOCK_SKEW = timedelta(minutes=10)


@dataclass(frozen=True)
class TimeStamp:
    """`genuine`: it is undamaged and belongs to this signature. `doubt`: why it still proves nothing, if so."""

    time: datetime
    authority: str
    genuine: bool
    doubt: str | None


def examine_time_stamp(signer: cms.SignerInfo, trust: Trust) -> TimeStamp | None:
    """What a signature's time stamp proves. None where it has none."""
    tokens = [item for item in signer["unsigned_attrs"] or () if item["type"].native == "signature_time_stamp_token"]
    if not tokens:
        return None
    token = tokens[0]["values"][0]["content"]
    statement = token["encap_content_info"]["content"]
    time, imprint = statement.parsed["gen_time"].native, statement.parsed["message_imprint"]
    stamper, certificates = extract_signer_info(token), extract_certificate_info(token)
    certificate = from_asn1(certificates.signer_cert)
    authority = common_name(certificate.subject)

    own_digest = stamper["digest_algorithm"]["algorithm"].native
    imprint_digest = imprint["hash_algorithm"]["algorithm"].native
    if own_digest not in STRONG_DIGESTS or imprint_digest not in STRONG_DIGESTS:
        return TimeStamp(time, authority, True, "It uses a weak or unknown digest.")
    digest = hashlib.new(own_digest, bytes(statement)).digest()
    if not all(validate_sig_integrity(stamper, certificates.signer_cert, "tst_info", digest)) or (
        imprint["hashed_message"].native != hashlib.new(imprint_digest, signer["signature"].native).digest()
    ):
        return TimeStamp(time, authority, False, "It is damaged, or was made for another signature.")
    if not may_stamp_time(certificate):
        return TimeStamp(time, authority, True, "Its certificate is not for time-stamping.")
    if time > datetime.now(UTC) + _CLOCK_SKEW:
        return TimeStamp(time, authority, True, "It lies in the future.")
    # A stamp cannot vouch for its own time, so no revocation of its certificate is forgiven.
    others = [from_asn1(other) for other in certificates.other_certs]
    return TimeStamp(time, authority, True, trust.judge(certificate, others, time, proven=False).fault)
