"""An upload as it is kept: a real image, upright, small, and without the camera's own data."""

import hashlib
from dataclasses import dataclass
from io import BytesIO
from pathlib import PurePosixPath

from django.core.files import File
from PIL import Image

from inspections.nonconformances.printing import upright_jpeg
from qa_project.core import attachments
from qa_project.kit.messages import InputError, Text

LONGEST_SIDE = 1600  # as in static/steelqa/offline/shrink.js


@dataclass(frozen=True)
class Photo:
    name: str
    jpeg: bytes
    sent_sha256: str


class _WholeFile(BytesIO):
    """Fails a read past its end. Importing WeasyPrint makes Pillow fill in a cut image silently."""

    def read(self, size: int | None = -1, /) -> bytes:
        content = super().read(size)
        if size and not content:
            raise OSError("The image is cut short")
        return content


def checked(upload: "File[bytes]") -> Photo:
    """Slow enough to belong outside the project's lock."""
    name, content = attachments.shown_name(upload.name), attachments.read_upload(upload, "photos")
    try:
        with Image.open(_WholeFile(content), formats=["JPEG", "PNG", "WEBP"]) as image:
            if image.width * image.height > attachments.MOST_PIXELS:
                raise Image.DecompressionBombError
            image.draft(None, (1, 1))  # a JPEG decodes fastest at its smallest
            image.load()
        jpeg = upright_jpeg(content, LONGEST_SIDE)
    except Image.DecompressionBombError as error:
        limit = attachments.MOST_PIXELS // 10**6
        text = Text("{name} has more than {limit} megapixels.", name=name, limit=limit)
        raise InputError(text, "photos") from error
    except (OSError, SyntaxError, ValueError) as error:
        text = Text("{name} is not a whole JPEG, PNG or WebP image.", name=name)
        raise InputError(text, "photos") from error
    return Photo(f"{PurePosixPath(name).stem[:190]}.jpg", jpeg, hashlib.sha256(content).hexdigest())
