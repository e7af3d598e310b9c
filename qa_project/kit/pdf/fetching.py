"""What a PDF may load: our own static files and images embedded in it, and nothing else."""

import mimetypes
from base64 import b64decode
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from weasyprint.urls import URLFetcher, URLFetcherResponse

from qa_project.kit.pdf.images import data_url

STATIC_DIR = Path(__file__).resolve().parents[2] / "static"
# Only gives relative addresses something to resolve against; it is never contacted.
BASE_URL = "https://steelqa.invalid/"
EMBEDDED_TYPES = ("image/png", "image/jpeg", "image/webp", "image/svg+xml")


class OwnFiles(URLFetcher):
    def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
        for content_type in EMBEDDED_TYPES:
            if url.startswith(start := data_url(b"", content_type)):
                content = b64decode(url.removeprefix(start))
                return URLFetcherResponse(url, content, {"Content-Type": content_type})
        if url.startswith(f"{BASE_URL}static/"):
            path = (STATIC_DIR / unquote(urlsplit(url).path).removeprefix("/static/")).resolve()
            if path.is_relative_to(STATIC_DIR) and path.is_file():
                content_type = mimetypes.guess_type(path)[0] or "application/octet-stream"
                return URLFetcherResponse(url, path.read_bytes(), {"Content-Type": content_type})
        raise ValueError(f"Not one of the application's files: {url[:100]}")
