"""Images that travel inside the HTML, so that rendering reads no user's file by its address."""

from base64 import b64encode
from io import BytesIO

import segno


def data_url(content: bytes, content_type: str) -> str:
    """An image as the `src` of an `<img>`."""
    return f"data:{content_type};base64,{b64encode(content).decode()}"


def qr_code(address: str) -> str:
    """The `src` of a QR code that leads to `address`."""
    drawn = BytesIO()
    segno.make_qr(address, error="m").save(drawn, kind="svg", border=3, omitsize=True)
    return data_url(drawn.getvalue(), "image/svg+xml")
