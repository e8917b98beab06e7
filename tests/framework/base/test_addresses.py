import pytest

from shosa import InputError, RunOptions, ShosaError, check_project, verify_report
from shosa.base.addresses import without_passwords
from support import ROOT


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("from https://firm:s3cret@host/a (refused)", "from https://firm:***@host/a (refused)"),
        ("https:/firm:s3cret@host: no such file", "https:/firm:***@host: no such file"),
        ("'tcp://:s3/c@r#et@host:8786'", "'tcp://:***@host:8786'"),
        ("http://a@firm.example:s3cret@host", "http://a@firm.example:***@host"),
        ("http://host/?user=a&Password=s3cret&b=1", "http://host/?user=a&Password=***&b=1"),
        ("http://host/?access_token=s3cret", "http://host/?access_token=***"),
        ("pkcs11:token=Card?pin-value=1234", "pkcs11:token=Card?pin-value=***"),
    ],
)
def test_a_password_is_hidden(text, shown):
    assert without_passwords(text) == shown
    assert str(ShosaError(text)) == str(InputError(text)) == InputError(text).problems[0] == shown


@pytest.mark.parametrize("text", ["http://host:80/a@b", "a@firm.example at 10:30", r"C:\work\a@b.toml", "pass=1"])
def test_other_words_stay(text):
    assert without_passwords(text) == text


def test_a_url_given_for_a_file_or_a_scheduler_is_not_repeated():
    url, project = "tcp://firm:s3cret@127.0.0.1:1", ROOT / "tests/released/format-1/project.toml"
    for call in (
        lambda: check_project(url),
        lambda: verify_report(url),
        lambda: verify_report(b"", trust=[url]),
        lambda: check_project(project, options=RunOptions(scheduler=url)),
        lambda: check_project(project, options=RunOptions(scheduler=url.removeprefix("tcp://"))),
    ):
        with pytest.raises(ShosaError) as refusal:
            call()
        assert "s3cret" not in str(refusal.value)
