from datetime import UTC, date, datetime
from decimal import Decimal

from qa_project.kit import display
from qa_project.kit.messages import Text


def test_a_date_follows_the_language_unless_a_calendar_is_chosen():
    day = date(2025, 3, 20)
    shown = {}
    for reader in [("fa", ""), ("en", ""), ("en", "jalali")]:
        with display.reading_in(*reader):
            shown[reader] = display.day(day)
    assert list(shown.values()) == ["۱۴۰۳/۱۲/۳۰", "2025-03-20", "1403/12/30"]


def test_a_moment_is_in_the_projects_time_zone():
    with display.reading_in("en", "jalali", "Asia/Tehran"):
        assert display.moment(datetime(2025, 3, 20, 21, 0, tzinfo=UTC)) == "1404/01/01 00:30"


def test_sizes_keep_their_order_and_users_text_stays_text():
    with display.reading_in("fa"):
        assert display.ltr("300×200×12") == '<bdi dir="ltr">300×200×12</bdi>'
        sentence = display.say_html(Text("{name} is empty.", name="<b>{x}"))
    assert sentence == 'فایل <bdi dir="ltr">&lt;b&gt;{x}</bdi> خالی است.'


def test_a_stored_sentence_comes_back_whole():
    text = Text("{a} {b} {c}", a=date(2025, 3, 20), b=[Text("CJP"), "W1"], c=Decimal("12.50"))
    assert str(Text.from_json(text.to_json())) == "2025-03-20 CJP, W1 12.5"
