"""Drawn stand-ins for photos, on the latest rejections."""

from io import BytesIO

from django.core.files.base import ContentFile
from PIL import Image, ImageDraw

from inspections.ndt.models import STANDING, Inspection, Verdict
from inspections.photos.services import add_photos
from qa_project.core.demo import Demo

ORDER = 70


def load(demo: Demo) -> None:
    rejections = Inspection.objects.filter(STANDING, project=demo.project, verdict=Verdict.REJECTED)
    for result in rejections.order_by("-pk")[:4]:
        drawn = _marked_weld(demo.random.randrange(150, 490))
        add_photos(demo.inspector, result, photos=[ContentFile(drawn, name="invented.jpg")])


def _marked_weld(place: int) -> bytes:
    """A bead between two plates, with a chalk ring round the defect."""
    image, saved = Image.new("RGB", (640, 480), "#5d6670"), BytesIO()
    pen = ImageDraw.Draw(image)
    pen.rectangle((0, 240, 640, 480), fill="#6d7680")
    for start in range(-60, 640, 14):
        pen.ellipse((start, 200, start + 60, 280), fill="#9aa2aa", outline="#4a525a", width=2)
    pen.ellipse((place - 80, 170, place + 80, 310), outline="#f5d547", width=6)
    pen.text((16, 432), "Invented demo picture", fill="white", font_size=28)
    image.save(saved, "JPEG")
    return saved.getvalue()
