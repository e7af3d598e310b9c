"""Pictures as a camera makes them."""

from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import ExifTags, Image

HELD_UPRIGHT = 6  # EXIF: the stored picture's left edge is its top


def camera_jpeg(size=(64, 48), shade=0):
    """Stored on its side. Seen upright, its top half is red and the rest blue."""
    image, exif, saved = Image.new("RGB", size, (0, shade, 255)), Image.Exif(), BytesIO()
    image.paste((255, shade, 0), (0, 0, size[0] // 2, size[1]))
    exif[ExifTags.Base.Orientation], exif[ExifTags.Base.Make] = HELD_UPRIGHT, "Camera"
    image.save(saved, "JPEG", exif=exif)
    return saved.getvalue()


def upload(content=None, name="photo.jpg", **options):
    return SimpleUploadedFile(name, camera_jpeg(**options) if content is None else content)


def assert_upright(content, size):
    image = Image.open(BytesIO(content))
    assert (image.format, image.size, dict(image.getexif())) == ("JPEG", size, {})
    assert image.getpixel((size[0] - 3, 2))[0] > 200, "red at the top"
    assert image.getpixel((2, size[1] - 3))[2] > 200, "blue at the bottom"
