import datetime
import math
import tomllib

import pytest

from shosa import InputError
from shosa.base.decoding import decode_text
from shosa.project.toml_text import parse_toml, toml_value

JAPANESE = "孔名,一軸圧縮強さ(kN/㎡)\nB-1,98\n"
WESTERN = "Größe,élève’s “qu” (kN/m²),5°\n1,2,3\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_unicode_is_read_without_a_warning(encoding, ending):
    warnings = []
    assert decode_text(JAPANESE.replace("\n", ending).encode(encoding), "t", warnings=warnings) == JAPANESE
    assert not warnings


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (JAPANESE, "cp932"),
        ("soil\n粘土\n", "cp932"),
        ("孔名,深度\n", "euc-jp"),
        (WESTERN, "windows-1252"),
        ("qu (kN/m²)\n", "windows-1252"),
        ("the driller’s élève\n", "windows-1252"),
    ],
)
def test_a_guessed_encoding_is_right_and_is_reported(text, encoding):
    warnings = []
    assert decode_text(text.encode(encoding), "t.csv", warnings=warnings) == text
    assert f"t.csv is not UTF-8 and was read as {encoding}" in str(warnings[0])


def test_a_stated_encoding_is_no_guess():
    warnings = []
    assert decode_text("глина".encode("cp1251"), "t", encoding="cp1251", warnings=warnings) == "глина"
    assert not warnings


@pytest.mark.parametrize(
    ("content", "encoding", "message"),
    [
        (JAPANESE.encode() + b"\xe9", None, "line 3: the text is not valid utf-8"),
        (b"a\nb\0\0c", None, "not a text file"),
        (b"\xe9", "klingon", "not a known encoding"),
    ],
)
def test_what_cannot_be_decoded_is_refused(content, encoding, message):
    with pytest.raises(InputError, match=message):
        decode_text(content, "t", encoding=encoding)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("　a　＝　３．５　＃ 高さ", 3.5),
        ("a = −2", -2),
        ("a = 3,5 # m", 3.5),
        ("a = “1.5 m”", "1.5 m"),
        ("a = TRUE", True),
        ('a = ［"Ｂ－１ True # 3,5"，２］', ["Ｂ－１ True # 3,5", 2]),
    ],
)
def test_typing_that_toml_rejects_is_mended_and_reported(typed, expected):
    warnings = []
    data = parse_toml(f"b = [3,5]\n{typed}\n".encode(), "p.toml", warnings=warnings)
    assert data == {"a": expected, "b": [3, 5]}
    assert str(warnings[0]).endswith("lines: 2.")


@pytest.mark.parametrize("date", ["2026/4/1", "令和8年4月1日"])
def test_a_date_may_be_spelt_another_way(date):
    assert parse_toml(f"date = {date}".encode(), "p") == {"date": date}


def test_valid_toml_is_left_as_typed():
    warnings = []
    text = 'title = "“Ａ”　盛土"\ndate = 2026-04-01\n'
    assert parse_toml(text.encode("utf-16"), "p", warnings=warnings) == tomllib.loads(text)
    assert not warnings


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("a = 1,250", "decimal point"),
        ("a = 3.5 m", "goes in quotes"),
        (r'files = ["..\data\qu.csv"]', "write / for each backslash"),
        ("a = " + "[" * 5000, "nested too deeply"),
        ("a = " + "9" * 5000, "not valid TOML"),
    ],
)
def test_toml_in_doubt_is_refused_with_advice(typed, advice):
    with pytest.raises(InputError, match=advice):
        parse_toml(typed.encode(), "p")


def test_a_value_written_back_reads_the_same():
    value = {"a b": [1, 0.1, -math.inf, True, 'é"\n\x7f'], "d": datetime.date(2026, 4, 1)}
    assert tomllib.loads(f"v = {toml_value(value)}")["v"] == value
