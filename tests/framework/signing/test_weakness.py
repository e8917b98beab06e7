"""Weak keys and digests, wherever they stand."""

import asn1crypto.x509
import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, padding
from cryptography.hazmat.primitives.serialization import NoEncryption, pkcs12

from shosa import InputError, verify_report
from shosa.signing.certificates import to_asn1
from support.authority import holder, rsa_key, time_keeper
from support.other_programs import signed_elsewhere, stamped_elsewhere
from support.reports import add_annotation, form, signed, updated


@pytest.mark.parametrize("private", [lambda: rsa_key(1024), lambda: ec.generate_private_key(ec.SECP224R1())])
def test_a_weak_key_neither_signs_nor_is_trusted(root, tmp_path, private):
    alone, issued = holder(tmp_path, "A", private=private()), root.issue("A", private=private())
    for person, trusted in [(alone, alone), (issued, root), (issued, issued)]:
        with pytest.raises(InputError, match="'A' is too weak"):
            signed(form(), person)
        outcome = verify_report(signed_elsewhere(form(), person, "prepared"), trust=[trusted.pem])
        assert outcome.status == "untrusted" and "'A' is too weak" in outcome.problems[0]


def test_a_weak_authority_vouches_for_nobody(root, tmp_path):
    weak_root = holder(tmp_path, "Old", authority=True, private=rsa_key(1024))
    for issuer, trusted in [(weak_root, weak_root), (root.issue("Old", authority=True, private=rsa_key(1024)), root)]:
        outcome = verify_report(signed(form(), issuer.issue("A")), trust=[trusted.pem])
        assert outcome.status == "untrusted" and "'Old' is too weak" in outcome.problems[0]


def resigned_with_sha1(certificate, private):
    changed = to_asn1(certificate)
    changed["tbs_certificate"]["signature"] = changed["signature_algorithm"] = {"algorithm": "sha1_rsa"}
    signed_part = changed["tbs_certificate"].dump(force=True)
    changed["signature_value"] = private.sign(signed_part, padding.PKCS1v15(), hashes.SHA1())
    return x509.load_der_x509_certificate(asn1crypto.x509.Certificate.dump(changed, force=True))


def test_sha1_spoils_a_certificate_unless_the_reader_named_that_one(tmp_path):
    root = holder(tmp_path, "Example firm", authority=True, private=rsa_key())
    person = root.issue("A")
    old_root = tmp_path / "old-root.cer"
    old_root.write_bytes(to_asn1(resigned_with_sha1(root.certificate, root.private)).dump())
    assert verify_report(signed(form(), person), trust=[old_root], crls=[root.revocation_list()]).passed

    certificate = resigned_with_sha1(person.certificate, root.private)
    person.key.write_bytes(
        pkcs12.serialize_key_and_certificates(None, person.private, certificate, None, NoEncryption())
    )
    outcome = verify_report(signed(form(), person), trust=[root.pem])
    assert outcome.status == "untrusted" and "weak or unknown digest" in outcome.problems[0]


@pytest.mark.parametrize("digest", ["sha1", "sha224"])
def test_a_weak_digest_is_refused_as_weak_and_not_accused_of_a_change(root, digest):
    content = signed_elsewhere(form(), root.issue("A", private=rsa_key()), "prepared", md_algorithm=digest)
    outcome = verify_report(content, trust=[root.pem])
    assert outcome.status == "untrusted" and "weak digest" in outcome.problems[0]
    with pytest.raises(InputError, match="weak digest"):
        signed(content, root.issue("B"), roles=["checked"])
    for changed in (content.replace(b"%PDF-1.7", b"%PDF-1.6"), updated(content, add_annotation)):
        assert verify_report(changed, trust=[root.pem]).status == "altered"


def test_a_weak_time_stamp_is_not_relied_on(root, keeper):
    once = signed(form(), root.issue("A"))
    for content, doubt in [
        (stamped_elsewhere(once, keeper, digest="sha1"), "weak or unknown digest"),
        (stamped_elsewhere(once, time_keeper(root, private=rsa_key(1024))), "too weak"),
    ]:
        outcome = verify_report(content, trust=[root.pem])
        assert outcome.passed and not outcome.signatures[0].archived and doubt in outcome.archive_stamps[0].problems[0]
