"""OCSP from a responder on loopback, and the revocation data that a report carries."""

import pytest
from cryptography import x509
from cryptography.x509 import ocsp
from cryptography.x509.oid import ExtendedKeyUsageOID
from pyhanko.sign import fields
from pyhanko_certvalidator import ValidationContext

from shosa import verify_report
from shosa.signing.certificates import to_asn1
from support.authority import holder, loopback, time_service
from support.other_programs import signed_elsewhere, with_validation_data
from support.reports import form, set_entry, signed, updated


def signature(content, root, **options):
    outcome = verify_report(content, trust=[root.pem], **options)
    assert outcome.intact, outcome.problems
    return outcome.signatures[0]


def test_a_responder_is_asked_only_online_and_believed_only_with_its_authoritys_word(root, tmp_path):
    asked, answer = [], None

    def respond(request):
        asked.append(ocsp.load_der_ocsp_request(request).serial_number)
        return answer

    def responder(issuer, **options):
        return issuer.issue("Responder", purpose=ExtendedKeyUsageOID.OCSP_SIGNING, **options)

    namesake = holder(tmp_path, "Example firm", authority=True)
    with loopback(respond) as (address, _):
        person = root.issue("A", responder=address)
        content = signed(form(), person)
        assert signature(content, root).trusted and not signature(content, namesake, online=True).trusted
        assert asked == []
        for answer in (root.response(person), root.response(person, by=responder(root), due=None)):
            found = signature(content, root, online=True)
            assert found.trusted and found.revocation_checked, answer
        assert asked == [person.certificate.serial_number] * 2
        for answer, message in [
            (root.response(person, revoked=-1), "'A' was revoked"),
            (root.response(person, unknown=True), "covers this certificate"),
            (root.response(person, issued=-9, due=-1), "not overdue"),
            (root.response(person, issued=-1, due=None), "not overdue"),
            (root.response(person, issued=1), "covers this certificate"),
            (root.response(root.issue("B")), "could be downloaded"),
            (root.response(person, by=person), "could be downloaded"),
            (root.response(person, by=responder(namesake)), "could be downloaded"),
            (root.response(person, by=responder(root, valid=(-9, -1))), "could be downloaded"),
            (namesake.response(person), "could be downloaded"),
            (b"not a response", "could be downloaded"),
            (None, "could be downloaded"),
        ]:
            found = signature(content, root, online=True)
            assert not found.trusted and message in found.problems[0], answer
        answer = root.response(person)
        assert "revoked" in signature(content, root, online=True, crls=[root.revocation_list(person)]).problems[0]


def test_embedded_data_are_used_without_being_asked_for(root, tmp_path):
    person = root.issue("A")
    once, namesake = signed(form(), person), holder(tmp_path, "Example firm", authority=True)
    for data, trusted, checked in [
        ({"lists": [root.revocation_list()]}, True, True),
        ({"responses": [root.response(person)]}, True, True),
        ({"lists": [root.revocation_list(person)]}, False, False),
        ({"responses": [root.response(person), root.response(person, revoked=-1)]}, False, False),
        ({"lists": [root.revocation_list(issued=-9, due=-1)]}, True, False),
        ({"lists": [namesake.revocation_list(person)], "responses": [namesake.response(person)]}, True, False),
    ]:
        found = signature(with_validation_data(once, **data), root)
        assert (found.trusted, found.revocation_checked) == (trusted, checked), data


def test_data_inside_a_signature_are_used_too(root):
    person = root.issue("A", responder="http://127.0.0.1/never-asked")
    context = ValidationContext(trust_roots=[to_asn1(root.certificate)], ocsps=[root.response(person)])
    acrobat_style = {"subfilter": fields.SigSeedSubFilter.ADOBE_PKCS7_DETACHED, "embed_validation_info": True}
    content = signed_elsewhere(form(), person, "prepared", validation_context=context, **acrobat_style)
    assert b"/DSS" not in content and signature(content, root).revocation_checked


def test_an_update_cannot_take_a_revocation_back(root):
    person = root.issue("A")
    content = with_validation_data(signed(form(), person), lists=[root.revocation_list(person)])
    emptied = updated(content, lambda writer: set_entry(writer, writer.root, "/DSS", "<< /Certs [1 0 R] >>"))
    assert "revoked" in signature(emptied, root).problems[0]


@pytest.mark.parametrize("stamped", [False, True])
def test_a_thief_gains_nothing_by_embedding_the_last_list_that_did_not_name_the_key(root, keeper, stamped):
    person, before = root.issue("A"), root.revocation_list(issued=-3)
    with loopback(time_service(keeper)) as (address, _):
        content = with_validation_data(
            signed(form(), person, timestamp_url=address if stamped else None), lists=[before]
        )
    current = root.revocation_list(person, reason=x509.ReasonFlags.key_compromise)
    assert "revoked" in signature(content, root, crls=[current]).problems[0]
    assert not signature(content, root, online=True).trusted
    assert "cannot show a revocation in between" in signature(content, root).notes[0]
