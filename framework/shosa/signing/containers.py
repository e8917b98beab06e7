"""The CMS container that holds a signature or a time stamp."""

from asn1crypto import cms
from pyhanko.sign.general import extract_certificate_info, extract_signer_info
from pyhanko.sign.validation import async_validate_cms_signature
from pyhanko.sign.validation.errors import SignatureValidationError
from pyhanko_certvalidator import ValidationContext

from shosa.signing.coroutines import finish


def validate(data: cms.SignedData, digest: bytes | None = None) -> tuple[bool, bool]:
    """Whether it signs `digest`, or else its own content, and whether its certificate's key made it."""
    # Trust is judged elsewhere. As its own root, the certificate starts no search among those that came with it.
    alone = ValidationContext(trust_roots=[extract_certificate_info(data).signer_cert], allow_fetching=False)
    try:
        status = finish(async_validate_cms_signature(data, raw_digest=digest, validation_context=alone))
    except SignatureValidationError:
        return False, False
    return status.intact, status.valid


def soundly_labelled(encoded: bytes) -> bool:
    """Nothing signs the labels of a signature's container, so they must be just what its contents imply."""
    container = cms.ContentInfo.load(encoded)
    data = container["content"]
    signer, certificate = extract_signer_info(data), extract_certificate_info(data).signer_cert
    by_issuer = signer["sid"].name == "issuer_and_serial_number"
    digests = [item["algorithm"].native for item in data["digest_algorithms"]]
    parameters = {item["parameters"].dump() for item in (*data["digest_algorithms"], signer["digest_algorithm"])}
    return bool(
        container["content_type"].native == "signed_data"
        and len(container) == 2
        and data["encap_content_info"]["content_type"].native == "data"
        and data["version"].native == signer["version"].native == ("v1" if by_issuer else "v3")
        and digests == [signer["digest_algorithm"]["algorithm"].native]
        and parameters <= {b"", b"\x05\x00"}
        and (not by_issuer or signer["sid"].chosen["issuer"].dump() == certificate.issuer.dump())
    )
