import os
import ssl
import stat

import pytest
from cryptography import x509
from cryptography.x509.oid import ExtendedKeyUsageOID

from shosa import InputError, ShosaError
from shosa.signing import keys
from shosa.signing.keys import generate_key, load_key
from support.authority import holder


@pytest.fixture(autouse=True)
def _quick_keys(monkeypatch):
    monkeypatch.delenv("SHOSA_PASSPHRASE", raising=False)
    monkeypatch.setattr(keys, "_PASSPHRASE_ROUNDS", 1000)


def test_a_key_opens_only_with_its_passphrase(tmp_path, monkeypatch):
    key = tmp_path / "設計.p12"
    pem = generate_key("設計　担当者", key, passphrase="合言葉", organisation="Example firm")
    certificate = x509.load_pem_x509_certificate(pem.read_bytes())
    assert certificate.subject.rfc4514_string() == "CN=設計　担当者,O=Example firm"
    assert b"PRIVATE" not in pem.read_bytes()
    assert load_key(key, "合言葉").certificate == certificate
    with pytest.raises(InputError, match="passphrase is wrong"):
        load_key(key, "other")
    with pytest.raises(InputError, match="Set SHOSA_PASSPHRASE"):
        load_key(key, None)
    monkeypatch.setenv("SHOSA_PASSPHRASE", "合言葉")
    assert load_key(key, None).certificate == certificate
    assert os.name == "nt" or stat.S_IMODE(key.stat().st_mode) == 0o600


def test_an_unprotected_key_opens_whatever_passphrase_is_set(tmp_path):
    generate_key("Example designer", tmp_path / "a.p12")
    assert load_key(tmp_path / "a.p12", "meant for another key").chain == ()


@pytest.mark.parametrize("existing", ["a.p12", "a.pem"])
def test_nothing_is_overwritten(tmp_path, existing):
    (tmp_path / existing).write_text("old")
    with pytest.raises(ShosaError, match="already exists"):
        generate_key("Example designer", tmp_path / "a.p12")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {existing: "old"}


@pytest.mark.parametrize(
    ("name", "output", "days", "message"),
    [
        (" ", "a.p12", 1, "one line"),
        ("two\nlines", "a.p12", 1, "one line"),
        ("長" * 22, "a.p12", 1, "21 Japanese"),
        ("A", "a.pem", 1, r"end in \.p12"),
        ("A", "a.p12", 0, "days"),
        ("A", "absent/a.p12", 1, "Cannot write"),
    ],
)
def test_mistakes_make_no_file(tmp_path, name, output, days, message):
    with pytest.raises(ShosaError, match=message):
        generate_key(name, tmp_path / output, days=days)
    assert not list(tmp_path.iterdir())


def test_keys_that_cannot_sign_are_refused(tmp_path):
    (tmp_path / "a.cer").write_bytes(ssl.PEM_cert_to_DER_cert(holder(tmp_path, "A").pem.read_text()))
    for path, message in [
        (tmp_path / "a.cer", "not a PKCS#12 key"),
        (tmp_path / "absent.p12", "no such file"),
        (holder(tmp_path, "A").pem, r"not the \.pem"),
        (holder(tmp_path, "A", valid=(-9, -1)).key, "expired on"),
        (holder(tmp_path, "A", valid=(1, 9)).key, "not valid before"),
        (holder(tmp_path, "A", purpose=ExtendedKeyUsageOID.SERVER_AUTH).key, "not for signing documents"),
    ]:
        with pytest.raises(InputError, match=message):
            load_key(path, None)
