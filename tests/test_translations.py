import re

import pytest

from shosa.base.text import SYMBOL_MARKUP
from support import ROOT, wording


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


@pytest.mark.parametrize("package", [ROOT / "framework", *sorted(ROOT.glob("plugins/shosa_*"))], ids=lambda p: p.name)
def test_no_package_borrows_a_translation_from_another_plugin(package):
    homes, known = ("templates/", f"plugins/{package.name}/"), wording.translations()
    phrases = [phrase for phrase in wording.all_phrases([package]) if phrase in known]
    assert phrases
    assert [phrase for phrase in phrases if not any(file.startswith(homes) for file in known[phrase])] == []
