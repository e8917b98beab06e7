"""Chains, expiry, revocation and time stamps, with throw-away authorities and servers on loopback."""

import re

import pytest
from cryptography import x509
from cryptography.x509.oid import ExtendedKeyUsageOID

from shosa import InputError, ShosaError
from shosa.review.verify import verify_report
from shosa.signing import keys
from support.authority import day, holder, loopback, time_keeper, time_service
from support.reports import form, needs_poppler, poppler, signed


@pytest.fixture(autouse=True)
def _any_key_signs(monkeypatch):
    """As if signed on another day, or by a program that does not object."""
    monkeypatch.setattr(keys, "unfit_to_sign", lambda *_: None)


def judged(content, *trusted, **options):
    outcome = verify_report(content, trust=[who.pem for who in trusted], **options)
    assert outcome.intact and outcome.passed == outcome.signatures[0].trusted
    return outcome.signatures[0]


def problem(content, *trusted, **options):
    signature = judged(content, *trusted, **options)
    assert not signature.trusted
    return signature.problems[0]


def stamped(person, keeper, when):
    with loopback(time_service(keeper, when=when)) as (address, _):
        return signed(form(), person, timestamp_url=address)


def test_a_chain_leads_to_the_firms_root(root, tmp_path):
    office = root.issue("Example office", authority=True)
    person = office.issue("Example designer")
    content = signed(form(), person)
    assert all(judged(content, who).trusted for who in (root, office, person))
    assert judged(content, root).issuer == "CN=Example office"
    assert "Nobody is trusted" in problem(content)
    assert "no trusted authority" in problem(content, root.issue("Other office", authority=True))
    assert not judged(content, holder(tmp_path, "Example firm", authority=True)).trusted


def test_one_stranger_among_trusted_signers_fails_the_report(root, tmp_path):
    outcome = verify_report(signed(form(), root.issue("A"), holder(tmp_path, "B")), trust=[root.pem])
    assert (outcome.status, [item.trusted for item in outcome.signatures]) == ("untrusted", [True, False])


def test_an_untrusted_key_with_a_trusted_name(tmp_path):
    genuine, impostor = holder(tmp_path, "Example approver"), holder(tmp_path, "Example approver")
    assert "though it bears that name" in problem(signed(form(), impostor), genuine)


def test_a_person_cannot_vouch_for_another(root, tmp_path):
    for person, trusted in [(alone := holder(tmp_path, "A"), alone), (root.issue("A"), root)]:
        assert not judged(signed(form(), person.issue("Example approver")), trusted).trusted


def test_an_authority_cannot_delegate_further_than_it_may(tmp_path):
    root = holder(tmp_path, "Example firm", authority=True, depth=0)
    assert judged(signed(form(), root.issue("A")), root).trusted
    assert "longer than" in problem(signed(form(), root.issue("Office", authority=True).issue("A")), root)


def test_every_link_must_be_in_date(root, tmp_path):
    old_root = holder(tmp_path, "Old firm", authority=True, valid=(-9, -1))
    alone = holder(tmp_path, "A", valid=(-9, -1))
    for person, trusted, message in [
        (root.issue("A", valid=(-9, -1)), root, "'A' expired"),
        (root.issue("A", valid=(1, 9)), root, "'A' is not valid before"),
        (root.issue("Office", authority=True, valid=(-9, -1)).issue("A"), root, "'Office' expired"),
        (old_root.issue("A"), old_root, "'Old firm' expired"),
        (alone, alone, "'A' expired"),
        (holder(tmp_path, "A", private=alone.private), alone, "not the certificate that you trust"),
        (root.issue("A", purpose=ExtendedKeyUsageOID.SERVER_AUTH), root, "not for signing documents"),
    ]:
        assert message in problem(signed(form(), person), trusted)
    renewed = holder(tmp_path, "Old firm", authority=True, private=old_root.private)
    assert judged(signed(form(), old_root.issue("A")), old_root, renewed).trusted


def test_revocation(root, tmp_path):
    office = root.issue("Office", authority=True)
    person = office.issue("A")
    content, clean = signed(form(), person), office.revocation_list(office.issue("B"))
    assert not judged(content, root).revocation_checked
    assert judged(content, root, crls=[clean, root.revocation_list()]).revocation_checked
    namesake = holder(tmp_path, "Office", authority=True)
    for lists, message in [
        ([clean, office.revocation_list(person)], "'A' was revoked"),
        ([clean, root.revocation_list(office)], "'Office' was revoked"),
        ([office.revocation_list(person, issued=-9, due=-1)], "'A' was revoked"),
        ([office.revocation_list(issued=-9, due=-1)], "not overdue"),
        ([office.revocation_list(extension=x509.DeltaCRLIndicator(1))], "must be complete"),
        ([root.revocation_list()], "No revocation list of 'Office'"),
        ([namesake.revocation_list()], "cannot be traced"),
    ]:
        assert message in problem(content, root, crls=lists)
    assert "revoked" in problem(content, person, crls=[office.revocation_list(person)])


def test_revocation_is_checked_only_once_every_authority_between_is_accounted_for(root):
    def only_of(*, authorities):
        scope = x509.IssuingDistributionPoint(None, None, not authorities, authorities, None, False, False)
        return root.revocation_list(extension=scope)

    office = root.issue("Example office", authority=True)
    content, own = signed(form(), office.issue("A")), office.revocation_list()
    for above, checked in [
        ([], False),
        ([only_of(authorities=False)], False),
        ([only_of(authorities=True)], True),
        ([root.revocation_list()], True),
    ]:
        found = judged(content, root, crls=[own, *above])
        assert found.trusted and found.revocation_checked == checked
        assert any("'Example office' may itself have been revoked" in note for note in found.notes) != checked
    assert judged(content, office, crls=[own]).revocation_checked


def test_lists_are_downloaded_only_when_asked_and_only_for_trusted_authorities(root, tmp_path):
    served = []
    with loopback(lambda _: served[-1]) as (address, requests):
        person = root.issue("A", crl=address + "firm.crl")
        content = signed(form(), person)
        assert judged(content, root).trusted
        assert not judged(content, holder(tmp_path, "Other firm", authority=True), online=True).trusted
        assert requests == []
        served.append(root.revocation_list().read_bytes())
        assert judged(content, root, online=True).revocation_checked
        served.append(root.revocation_list(person).read_bytes())
        assert "revoked" in problem(content, root, online=True)
        served.append(None)
        assert "could be downloaded" in problem(content, root, online=True)


def test_a_time_stamp_carries_a_signature_past_its_certificates_expiry(root, keeper):
    person = root.issue("A", valid=(-30, -10))
    signature = judged(stamped(person, keeper, -20), root)
    assert signature.trusted and signature.time_stamped
    assert abs(signature.time - day(-20)).total_seconds() < 600
    assert "expired" in problem(stamped(person, keeper, -5), root)


def test_a_time_stamp_forgives_a_later_revocation_but_not_a_theft(root, keeper):
    person, theft = root.issue("A"), x509.ReasonFlags.key_compromise
    content = stamped(person, keeper, -20)
    for options, trusted in [
        ({"when": -10}, True),
        ({"when": -30}, False),
        ({"when": -10, "reason": theft}, False),
        ({"when": -10, "reason": theft, "lost": -15}, True),
        ({"when": -10, "reason": theft, "lost": -25}, False),
    ]:
        assert judged(content, root, crls=[root.revocation_list(person, **options)]).trusted == trusted, options


def test_only_a_trusted_time_service_is_believed(root, keeper, tmp_path):
    public = holder(tmp_path, "Example public authority", authority=True)
    person = root.issue("A", valid=(-30, -10))
    content = stamped(person, time_keeper(public), -20)
    signature = judged(content, root)
    assert not signature.time_stamped and not signature.trusted and "not relied on" in signature.notes[0]
    assert judged(content, root, trust_time=[public.pem]).trusted
    assert not judged(signed(form(), public.issue("B")), root, trust_time=[public.pem]).trusted

    assert "not for time-stamping" in judged(stamped(person, time_keeper(root, purpose=None), -20), root).notes[0]
    assert "future" in judged(stamped(root.issue("A"), keeper, 5), root).notes[0]
    assert "revoked" in judged(stamped(person, keeper, -20), root, crls=[root.revocation_list(keeper)]).notes[0]


def test_a_time_service_needs_no_revocation_list_of_its_own(root, tmp_path):
    public = holder(tmp_path, "Example public authority", authority=True)
    content = stamped(root.issue("A"), time_keeper(public), -1)
    assert judged(content, root, trust_time=[public.pem], crls=[root.revocation_list()]).time_stamped


def test_a_backdated_time_stamp_is_caught(root, keeper):
    content = stamped(root.issue("A"), keeper, -5)
    stated = re.search(rb"180F((?:3\d){8})", content)
    earlier = f"{day(-20):%Y%m%d}".encode().hex().encode()
    outcome = verify_report(content[: stated.start(1)] + earlier + content[stated.end(1) :], trust=[root.pem])
    assert outcome.status == "altered" and "time stamp is false" in outcome.problems[0]


@needs_poppler
def test_poppler_accepts_a_time_stamped_signature(root, keeper, tmp_path):
    (tmp_path / "a.pdf").write_bytes(stamped(root.issue("A"), keeper, None))
    assert "Signature is Valid" in poppler("pdfsig", "-nocert", tmp_path / "a.pdf")


@pytest.mark.parametrize("reply", [None, b"", b"not a time stamp"])
def test_a_failing_time_service_signs_nothing(root, reply):
    with loopback(lambda _: reply) as (address, _), pytest.raises(ShosaError, match="No time stamp came from"):
        signed(form(), root.issue("A"), timestamp_url=address)


def test_mistaken_trust_files_are_bad_input(root, tmp_path):
    for options, message in [
        ({"trust": [root.key]}, "not a certificate"),
        ({"trust": [tmp_path / "absent.pem"]}, "no such file"),
        ({"trust": [tmp_path]}, "holds no"),
        ({"crls": [root.pem]}, "not a certificate revocation list"),
    ]:
        with pytest.raises(InputError, match=message):
            verify_report(form(), **options)


def test_a_password_in_a_servers_address_is_used_but_never_shown(root, keeper):
    def private(address):
        return address.replace("//", "//firm:s3%2Fcret@") + "?api_key=s3cret"

    with loopback(time_service(keeper)) as (address, _):
        assert judged(signed(form(), root.issue("A"), timestamp_url=private(address)), root).time_stamped
    with loopback(lambda _: None) as (address, _):
        for url in (private(address), private(address).replace("http", "ftp"), "http://firm:s3cret@[127.0.0.1"):
            with pytest.raises(ShosaError) as refusal:
                signed(form(), root.issue("A"), timestamp_url=url)
            assert "cret" not in str(refusal.value) and "firm:***@" in str(refusal.value)
        content = signed(form(), root.issue("A", crl=address + "?password=s3cret"))
        assert "password=***" in problem(content, root, online=True)
