"""Nothing reaches a Persian page in English."""

import re

import pytest

from qa_project.kit import catalogs
from tests import message_catalog
from tests.message_catalog import ROOT, SLOT

# Names and symbols that are the same in both languages.
UNTRANSLATED = {"SteelQA", "English", "Excel", "kN", "mm", "MPa", "dB", "kJ", "min", "kgf", "tonf"}
NOT_TEXT = re.compile(
    r"\{% blocktranslate.*?endblocktranslate %\}|\{% comment.*?endcomment %\}"
    r"|<(style|script|code|bdi dir)\b.*?</\w+>"
    r"|\{%.*?%\}|\{\{.*?\}\}|\{#.*?#\}",
    re.S,
)


def bare_words(template):
    text = re.sub(r"<[^>]*>|&\w+;", " ", NOT_TEXT.sub(" ", template))
    return set(re.findall(r"\b[A-Za-z][a-z]{2,}\w*", text)) - UNTRANSLATED


def test_every_string_has_persian():
    assert message_catalog.untranslated() == {}, "run scripts/messages"


def test_translations_keep_their_slots():
    for entry in catalogs.merged():
        assert set(SLOT.findall(entry.msgid)) == set(SLOT.findall(entry.msgstr)), entry.msgid


def test_translations_use_persian_letters():
    assert [entry.msgid for entry in catalogs.merged() if re.search("[يك]", entry.msgstr)] == []


@pytest.mark.parametrize("path", sorted((ROOT / "templates").rglob("*.html")), ids=lambda path: path.name)
def test_templates_have_no_bare_english(path):
    assert bare_words(path.read_text(encoding="utf-8")) == set()


def test_the_search_sees_unmarked_and_marked_text():
    assert bare_words('<p class="note">Hello {% translate "there" %}</p>') == {"Hello"}
    assert list(message_catalog.in_template('{% translate "It\'s due" %}')) == [(None, "It's due")]
    assert list(message_catalog.in_python('Text("Due {n}", n=1)')) == [(None, "Due {n}")]
