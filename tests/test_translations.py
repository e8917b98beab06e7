import re

from shosa.checks.text import SYMBOL_MARKUP
from support import wording


def test_every_phrase_has_japanese():
    assert len(wording.all_phrases()) > 200
    assert wording.missing() == []


def test_a_phrase_has_one_translation():
    assert wording.conflicts() == {}


def test_no_translation_is_left_over():
    assert wording.unused() == {}


def test_translations_keep_their_symbols_and_leave_no_english_sentence():
    for english, files in wording.translations().items():
        for japanese in files.values():
            assert set(SYMBOL_MARKUP.findall(japanese)) == set(SYMBOL_MARKUP.findall(english)), english
            assert not re.search(r"\b(the|and|with|from|is)\b", re.sub(r"\{[^}]*\}", "", japanese)), english
