"""An upload as it is kept: a real image, upright, small, and without the camera's own data."""

import hashlib
from dataclasses import dataclass
from pathlib import PurePosixPath

from django.core.files import File
from PIL import Image

from qa_project.core import attachments
from qa_project.kit.images import MOST_PIXELS, image_type, upright_jpeg
from qa_project.kit.messages import InputError, Text

LONGEST_SIDE = 1600  # as in static/steelqa/offline/shrink.js


@dataclass(frozen=True)
class Photo:
    name: str
    jpeg: bytes
    sent_sha256: str


def checked(upload: "File[bytes]") -> Photo:
    """Slow enough to belong outside the project's lock."""
    name, content = attachments.shown_name(upload.name), attachments.read_upload(upload, "photos")
    try:
        image_type(content)
        jpeg = upright_jpeg(content, LONGEST_SIDE)
    except Image.DecompressionBombError as error:
        limit = MOST_PIXELS // 10**6
        text = Text("{name} has more than {limit} megapixels.", name=name, limit=limit)
        raise InputError(text, "photos") from error
    except (OSError, SyntaxError, ValueError) as error:
        text = Text("{name} is not a whole JPEG, PNG or WebP image.", name=name)
        raise InputError(text, "photos") from error
    return Photo(f"{PurePosixPath(name).stem[:190]}.jpg", jpeg, hashlib.sha256(content).hexdigest())
