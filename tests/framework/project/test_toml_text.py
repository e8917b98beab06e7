"""Keys so long that reading them would exhaust the memory."""

import tomllib

import pytest

from shosa import InputError, Registry
from shosa.project.toml_text import MOST_KEY_PARTS, parse_toml
from shosa.review.policy import read_policy

LONG = ".".join("a" * 20_000)


@pytest.mark.parametrize(
    "line",
    [
        f"{LONG} = 1",
        f"[{LONG}]",
        f"[[{LONG}]]",
        f"x = {{ {LONG} = 1 }}",
        LONG.replace(".", " .\t") + " = 1",
        LONG.replace("a", '"a\\"#"') + " = 1",
        LONG.replace("a", "''") + " = 1",
        LONG.replace(".", "．") + " = 1",
        f'x = {{ y = """a\\""""", {LONG} = 1 }}',
        f"x = {{ y = '''\"''', {LONG} = 1 }}",
        ".".join("a" * (MOST_KEY_PARTS + 1)) + " = 1",
    ],
    ids=range(11),
)
def test_a_long_dotted_key_is_refused_before_it_is_read(line):
    with pytest.raises(InputError, match=r"^p.toml, line 2: a key has more than the limit of 32 dotted parts.$"):
        parse_toml(f"# it's\n{line}\n".encode(), "p.toml")


@pytest.mark.parametrize(
    "text",
    [
        f'x = "{LONG}"',
        f"x = '''\n{LONG}'''",
        f'x = """\n"\n{LONG}"""',
        f"# {LONG}",
        f"x = {[1.5] * 99}",
        f"{LONG[:63]}=1",
    ],
    ids=range(6),
)
def test_dots_elsewhere_are_no_key(text):
    assert parse_toml(text.encode(), "p.toml") == tomllib.loads(text)


def test_a_policy_has_the_same_limit(tmp_path):
    (tmp_path / "policy.toml").write_text(f"format = 1\n{LONG} = 1")
    with pytest.raises(InputError, match="limit of 32"):
        read_policy(tmp_path / "policy.toml", Registry(only=()))
