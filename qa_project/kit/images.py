"""Users' images."""

from io import BytesIO

from PIL import Image, ImageOps

MOST_PIXELS = 80_000_000


class _WholeFile(BytesIO):
    """Fails a read past its end. Importing WeasyPrint makes Pillow fill in a cut image silently."""

    def read(self, size: int | None = -1, /) -> bytes:
        content = super().read(size)
        if size and not content:
            raise OSError("The image is cut short")
        return content


def image_type(content: bytes) -> str:
    """The media type of a whole JPEG, PNG or WebP image. Raises Pillow's errors for anything else."""
    with Image.open(_WholeFile(content), formats=["JPEG", "PNG", "WEBP"]) as image:
        if image.width * image.height > MOST_PIXELS:
            raise Image.DecompressionBombError
        image.draft(None, (1, 1))  # a JPEG decodes fastest at its smallest
        image.load()
        return "image/jpeg" if image.format == "MPO" else Image.MIME[image.format or ""]


def upright_jpeg(content: bytes, longest_side: int) -> bytes:
    """Turned as the camera was held, shrunk, and without the camera's own data."""
    with Image.open(BytesIO(content), formats=["JPEG", "PNG", "WEBP"]) as image:
        image.thumbnail((longest_side, longest_side))
        upright = ImageOps.exif_transpose(image).convert("RGBA")
    on_paper = Image.alpha_composite(Image.new("RGBA", upright.size, "white"), upright)
    saved = BytesIO()
    on_paper.convert("RGB").save(saved, "JPEG", quality=80)
    return saved.getvalue()
