"""Signing through PKCS#11, with SoftHSM as the token."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from typer.testing import CliRunner

from shosa import InputError, ShosaError, sign_report, verify_report
from shosa.cli import app, signing
from support.authority import loopback, rsa_key, time_service
from support.reports import form, needs_poppler, poppler, signed

PIN = "test-pin"


def store(session, label, identity, person, *, private=None, asks_again=False):
    from pkcs11 import Attribute
    from pkcs11.util import ec, x509
    from pkcs11.util import rsa as rsa_objects

    private, names = private or person.private, {Attribute.TOKEN: True, Attribute.LABEL: label, Attribute.ID: identity}
    decode = rsa_objects.decode_rsa_private_key if isinstance(private, rsa.RSAPrivateKey) else ec.decode_ec_private_key
    key = decode(private.private_bytes(Encoding.DER, PrivateFormat.TraditionalOpenSSL, NoEncryption()))
    locked_in = {Attribute.SIGN: True, Attribute.SENSITIVE: True, Attribute.EXTRACTABLE: False, Attribute.PRIVATE: True}
    session.create_object(key | names | locked_in | {Attribute.ALWAYS_AUTHENTICATE: asks_again})
    for certificate, named in [(person.certificate, names), (person.chain[0], {Attribute.TOKEN: True})]:
        session.create_object(x509.decode_x509_certificate(certificate.public_bytes(Encoding.DER)) | named)


@pytest.fixture(scope="module")
def module(root, tmp_path_factory):
    """The library, which offers 'My card' with one key, and 'Many' with several."""
    pkcs11 = pytest.importorskip("pkcs11")
    if not (tool := shutil.which("softhsm2-util")):
        pytest.skip("SoftHSM is absent")
    prefix = Path(tool).resolve().parents[1]
    library = str(
        next(path for pattern in ("lib*/softhsm", "lib*") for path in prefix.glob(f"{pattern}/libsofthsm2.so"))
    )
    folder, office = tmp_path_factory.mktemp("softhsm"), root.issue("Example office", authority=True)
    (folder / "tokens").mkdir()
    (folder / "settings").write_text(f"directories.tokendir = {folder / 'tokens'}\n")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SOFTHSM2_CONF", str(folder / "settings"))
        for label in ("My card", "Many"):
            words = [tool, "--init-token", "--free", "--label", label, "--pin", PIN, "--so-pin", PIN]
            subprocess.run(words, check=True, capture_output=True)
        with pkcs11.lib(library).get_token(token_label="My card").open(rw=True, user_pin=PIN) as session:
            store(session, "signing", b"\x01", office.issue("Example designer"))
        with pkcs11.lib(library).get_token(token_label="Many").open(rw=True, user_pin=PIN) as session:
            store(session, "rsa", b"\x01", office.issue("Example checker", private=rsa_key()))
            store(session, "qualified", b"\x02", office.issue("Example approver"), asks_again=True)
            store(session, "weak", b"\x03", office.issue("Weak", private=rsa_key(1024)))
            store(session, "expired", b"\x04", office.issue("Old", valid=(-9, -1)))
            store(session, "mismatched", b"\x05", office.issue("One"), private=office.issue("Another").private)
        yield library
        pkcs11.unload(library)


@pytest.fixture
def report(tmp_path, monkeypatch):
    monkeypatch.setenv("SHOSA_PIN", PIN)
    monkeypatch.delenv("SHOSA_PKCS11_MODULE", raising=False)
    (tmp_path / "report.pdf").write_bytes(form())
    return tmp_path / "report.pdf"


@needs_poppler
def test_each_kind_of_key_signs_and_brings_its_chain(module, report, root, keeper, monkeypatch):
    sign_report(report, key=f"pkcs11:token=My%20card?module-path={module}", role="prepared")
    monkeypatch.setenv("SHOSA_PKCS11_MODULE", module)
    with loopback(time_service(keeper)) as (address, _):
        sign_report(report, key="pkcs11:token=Many;object=rsa", role="checked", timestamp_url=address)
    outcome = CliRunner().invoke(app, ["sign", str(report), "--key", "pkcs11:token=Many;id=%02", "--role", "approved"])
    assert outcome.exit_code == 0, outcome.exception
    found = verify_report(report, trust=[root.pem])
    assert found.passed, found.problems
    assert [item.signer for item in found.signatures] == ["Example designer", "Example checker", "Example approver"]
    assert poppler("pdfsig", "-nocert", report).count("Signature is Valid") == 3


@pytest.mark.parametrize(
    ("uri", "message"),
    [
        ("", r"Several tokens fit(.|\n)*token=My card"),
        ("token=Other", "No token fits"),
        ("token=Many", r"Several keys fit(.|\n)*id=%02;object=qualified \(Example approver\)"),
        ("token=Many;object=absent", "No key fits"),
        ("token=Many;object=weak", "too weak"),
        ("token=Many;object=expired", "expired"),
        ("token=Many;object=mismatched", "would not verify"),
        ("tokn=Many", "nothing else"),
    ],
)
def test_a_refusal_says_what_to_change(module, report, uri, message):
    with pytest.raises(InputError, match=message):
        sign_report(report, key=f"pkcs11:{uri}?module-path={module}", role="prepared")
    assert report.read_bytes() == form()


def test_the_pin_comes_from_its_own_variable_or_a_prompt(module, report, monkeypatch):
    uri = f"pkcs11:token=My%20card?module-path={module}"
    monkeypatch.setenv("SHOSA_PIN", "wrong-pin")
    with pytest.raises(InputError, match="The PIN is wrong"):
        sign_report(report, key=uri, role="prepared")
    monkeypatch.delenv("SHOSA_PIN")
    # A key file's passphrase must not use up the token's few tries.
    monkeypatch.setenv("SHOSA_PASSPHRASE", PIN)
    with pytest.raises(InputError, match="needs its PIN"):
        sign_report(report, key=uri, role="prepared")
    prompts = []
    monkeypatch.setattr(sys.stdin, "isatty", lambda: True)
    monkeypatch.setattr("getpass.getpass", lambda prompt: prompts.append(prompt) or PIN)
    sign_report(report, key=uri, role="prepared", passphrase=signing.passphrase_for(uri))
    assert prompts == ["PIN for 'My card': "]


@pytest.mark.parametrize("uri", ["pkcs11:token=A?pin-value=4711", "pkcs11:pin-value=4711", "pkcs11:id=%01;PIN=4711"])
def test_a_pin_is_never_an_argument(report, uri):
    pytest.importorskip("pkcs11")
    with pytest.raises(InputError, match="A PIN does not belong") as refusal:
        sign_report(report, key=uri, role="prepared")
    assert "4711" not in str(refusal.value)


def test_a_missing_library_is_explained(report, root, monkeypatch):
    pytest.importorskip("pkcs11")
    for uri, message in [("pkcs11:", "SHOSA_PKCS11_MODULE"), (f"pkcs11:?module-path={report}", "cannot be loaded")]:
        with pytest.raises(InputError, match=message):
            sign_report(report, key=uri, role="prepared")
    monkeypatch.setitem(sys.modules, "pkcs11", None)
    monkeypatch.delitem(sys.modules, "shosa.signing.token")
    with pytest.raises(ShosaError, match="extra 'token'"):
        sign_report(report, key="pkcs11:", role="prepared")
    assert signed(form(), root.issue("A"))
