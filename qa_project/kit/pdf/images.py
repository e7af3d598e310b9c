"""Images that travel inside the HTML, so that rendering reads no user's file by its address."""

from base64 import b64encode


def data_url(content: bytes, content_type: str) -> str:
    """An image as the `src` of an `<img>`."""
    return f"data:{content_type};base64,{b64encode(content).decode()}"
