"""Keys and digests that are too weak to rely on."""

from asn1crypto import algos, cms
from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric import ec, ed448, ed25519, rsa

STRONG_DIGESTS = ("sha256", "sha384", "sha512", "sha3_256", "sha3_384", "sha3_512")
# Enough to tell an honest signature from a damaged one, but not to trust it.
WEAK_DIGESTS = ("md5", "sha1", "sha224", "sha3_224")
FEWEST_RSA_BITS = 2048
FEWEST_CURVE_BITS = 256


def key_weakness(certificate: x509.Certificate) -> str | None:
    """What is wrong with its key, as the end of a sentence that begins "The key is"."""
    try:
        key = certificate.public_key()
    except (ValueError, UnsupportedAlgorithm):
        key = None
    if isinstance(key, rsa.RSAPublicKey):
        kind, fewest = "RSA", FEWEST_RSA_BITS
    elif isinstance(key, ec.EllipticCurvePublicKey):
        kind, fewest = "an elliptic curve", FEWEST_CURVE_BITS
    elif isinstance(key, ed25519.Ed25519PublicKey | ed448.Ed448PublicKey):
        return None
    else:
        return "of an obsolete or unknown kind"
    return None if key.key_size >= fewest else f"too weak: {kind} of {key.key_size} bits, where {fewest} are needed"


def is_strong(mechanism: algos.SignedDigestAlgorithm) -> bool:
    """Whether a way of signing names a strong digest, or has one built in."""
    try:
        return mechanism.signature_algo in ("ed25519", "ed448") or mechanism.hash_algo in STRONG_DIGESTS
    except ValueError:
        return False


def signs_strongly(signer: cms.SignerInfo) -> bool:
    """A signature names its digest, and may name it again, or another, in its mechanism."""
    mechanism = signer["signature_algorithm"]
    names_none = mechanism["algorithm"].native in ("rsassa_pkcs1v15", "ecdsa")
    return signer["digest_algorithm"]["algorithm"].native in STRONG_DIGESTS and (names_none or is_strong(mechanism))
