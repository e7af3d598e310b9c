"""Invented nonconformances: closed ones low in the frame, and one in each open stage higher up."""

from io import BytesIO

from django.core.files.base import ContentFile
from PIL import Image, ImageDraw

from inspections.nonconformances import services
from inspections.nonconformances.models import Nonconformance, Remedy
from inspections.requirements.models import Requirement
from inspections.rules.owed import State
from inspections.welds.models import Piece
from qa_project.core.demo import Demo

ORDER = 88


def load(demo: Demo) -> None:
    pieces = Piece.objects.filter(project=demo.project).order_by("pk")
    low = list(pieces.filter(storey="1", location="shop").values_list("mark", flat=True))
    high = list(pieces.filter(storey=str(max(2, demo.storeys - 2))).values_list("mark", flat=True))
    if len(low) < 6 or len(high) < 8:
        return
    story, say = Story(demo), demo.words
    story.tell(
        low[2],
        say("Arc strike on the column face", "لکهٔ قوس روی وجه ستون"),
        say("Grind it smooth, and check it by MT.", "محل سنگ‌زنی و با ذرات مغناطیسی آزمایش شود."),
        Remedy.REPAIR,
        days_ago=140,
    )
    story.tell(
        low[5],
        say("Seat angle is 4 mm low", "نبشی نشیمن ۴ میلی‌متر پایین‌تر از نقشه است"),
        say("A shim plate makes up the level at erection.", "تراز هنگام نصب با ورق پرکننده جبران می‌شود."),
        Remedy.USE_AS_IS,
        days_ago=132,
    )
    story.tell(
        high[1],
        say("Stiffener bent in handling", "سخت‌کننده هنگام جابه‌جایی خم شده است"),
        say("Cut it out and fit a new plate.", "ورق بریده و با ورق نو جایگزین شود."),
        Remedy.REPLACE,
        days_ago=12,
        steps=3,
    )
    story.tell(
        high[3],
        say("Gouge in a flame-cut edge", "شیار در لبهٔ برش حرارتی"),
        say("Grind it out to a slope of 1 in 10.", "شیار با شیب ۱ به ۱۰ سنگ‌زنی شود."),
        Remedy.REPAIR,
        days_ago=9,
        steps=2,
    )
    story.tell(
        high[6],
        say("Sweep of 9 mm over the length", "انحنای جانبی ۹ میلی‌متر در طول عضو"),
        say("Straighten it by heat.", "با حرارت صاف‌کاری شود."),
        Remedy.REPAIR,
        days_ago=5,
        steps=1,
    )
    with demo.on(4):
        title = say("Piece mark is illegible", "کد قطعه خوانا نیست")
        mistaken = services.raise_nonconformance(demo.qc, demo.project, piece=high[7], title=title)
        note = say("The mark is on the other face.", "کد روی وجه دیگر قطعه حک شده است.")
        services.withdraw(demo.inspector, mistaken, note=note)
    story.raise_from_a_rejection()


class Story:
    def __init__(self, demo: Demo) -> None:
        self.demo = demo

    def tell(self, mark: str, title: str, plan: str, remedy: str, *, days_ago: int, steps: int = 4) -> None:
        demo, say = self.demo, self.demo.words
        with demo.on(days_ago):
            found = services.raise_nonconformance(
                demo.inspector, demo.project, piece=mark, title=title, photos=[_sketch(mark, flawed=True)]
            )
        cause = say("The crew has been briefed.", "به گروه اجرایی تذکر و آموزش داده شد.")
        with demo.on(days_ago - 1):
            services.propose(demo.contractor, found, remedy=remedy, note=plan, cause=cause)
        if steps > 1:
            with demo.on(days_ago - 2):
                agreed = say("Agreed as proposed.", "با پیشنهاد پیمانکار موافقت می‌شود.")
                services.decide(demo.engineer, found, remedy=remedy, note=agreed)
        if steps > 2:
            self.finish(found, days_ago - 3, close=steps > 3)

    def finish(self, found: Nonconformance, days_ago: int, close: bool) -> None:
        demo, say = self.demo, self.demo.words
        if found.remedy != Remedy.USE_AS_IS:
            with demo.on(days_ago):
                note, after = (
                    say("Done as decided.", "طبق دستور ناظر انجام شد."),
                    _sketch(found.piece.mark, False),
                )
                services.report_done(demo.contractor, found, note=note, photos=[after])
        if close:
            with demo.on(days_ago - 1):
                note = say(
                    "Seen on the piece; it is as decided.", "روی قطعه بازدید شد و مطابق تصمیم ناظر است."
                )
                services.close(demo.inspector, found, note=note)

    def raise_from_a_rejection(self) -> None:
        demo = self.demo
        rejected = Requirement.objects.filter(project=demo.project, state=State.REJECTED, code="UT")
        if row := rejected.order_by("pk").last():
            with demo.on(2):
                title = demo.words("Rejectable indication in a CJP weld", "ناپیوستگی مردود در جوش نفوذی کامل")
                services.raise_nonconformance(demo.inspector, demo.project, requirement=row, title=title)


def _sketch(mark: str, flawed: bool) -> "ContentFile[bytes]":
    """Stands in for a photo, and says so."""
    image = Image.new("RGB", (640, 480), "#dfe4e9")
    draw = ImageDraw.Draw(image)
    draw.rectangle((220, 0, 420, 420), fill="#76828e")
    draw.rectangle((420, 190, 640, 215), fill="#66727e")
    draw.ellipse((290, 150, 380, 240), outline="#c6382c" if flawed else "#2f8f57", width=5)
    if flawed:
        draw.line((315, 205, 330, 185, 340, 203, 356, 182), fill="#20262c", width=5)
    draw.text((20, 435), f"{mark}: an invented picture", fill="#1b2a3a", font_size=26)
    saved = BytesIO()
    image.save(saved, "JPEG")
    return ContentFile(saved.getvalue(), name=f"{mark}-{'before' if flawed else 'after'}.jpg")
