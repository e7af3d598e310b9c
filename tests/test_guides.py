"""What the guides print in bold is on a screen, in that language."""

import re

import pytest

from qa_project.kit import catalogs
from tests.message_catalog import ROOT


@pytest.mark.parametrize(("guide", "side"), [("guide.md", "msgid"), ("guide-fa.md", "msgstr")])
def test_a_guide_names_only_labels_that_exist(guide, side):
    named = set(re.findall(r"\*\*(.+?)\*\*", (ROOT / "docs" / guide).read_text(encoding="utf-8")))
    assert named
    assert named - {getattr(entry, side) for entry in catalogs.merged()} == set()
