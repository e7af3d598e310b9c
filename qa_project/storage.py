"""Where attachments are kept: in the data folder, or in an S3-compatible bucket."""

import os
import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlsplit

from qa_project.kit.messages import InputError, Text

_NEEDED = ("STEELQA_S3_ENDPOINT", "STEELQA_S3_BUCKET", "STEELQA_S3_ACCESS_KEY", "STEELQA_S3_SECRET_KEY")
_PATTERNS = {
    "STEELQA_S3_BUCKET": r"[\w.-]{3,255}",
    "STEELQA_S3_REGION": r"([A-Za-z0-9]+(-[A-Za-z0-9]+)*)?",
    "STEELQA_S3_PREFIX": r"(\w[\w.-]*/?)*+",
    "STEELQA_S3_ADDRESSING": r"(path|virtual)?",
}


def from_environment(environment: Mapping[str, str] = os.environ) -> dict[str, dict[str, Any]]:
    """Django's STORAGES. Any STEELQA_S3_ variable asks for a bucket, so a slip never falls back to the disk."""
    given = {name: value.strip() for name, value in environment.items() if name.startswith("STEELQA_S3_")}
    if any(given.values()):
        attachments = {"BACKEND": "qa_project.kit.storage.bucket.BucketStorage", "OPTIONS": _bucket(given)}
    else:
        attachments = {"BACKEND": "qa_project.kit.storage.disk.DiskStorage"}
    return {
        "default": attachments,
        "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
    }


def _bucket(given: Mapping[str, str]) -> Any:
    if missing := [name for name in _NEEDED if not given.get(name)]:
        raise InputError(Text("S3 storage also needs these settings: {names}.", names=missing))
    if not _is_address(given["STEELQA_S3_ENDPOINT"]):
        raise InputError(
            Text("Give a whole address that starts with https:// or http://."), "STEELQA_S3_ENDPOINT"
        )
    for name, pattern in _PATTERNS.items():
        if not re.fullmatch(pattern, given.get(name, ""), re.ASCII):
            raise InputError(Text("S3 storage cannot use the value {value}.", value=given[name]), name)
    return {
        "endpoint_url": given["STEELQA_S3_ENDPOINT"],
        "bucket_name": given["STEELQA_S3_BUCKET"],
        "access_key": given["STEELQA_S3_ACCESS_KEY"],
        "secret_key": given["STEELQA_S3_SECRET_KEY"],
        # It only goes into the signature, and stores without regions expect this one.
        "region_name": given.get("STEELQA_S3_REGION") or "us-east-1",
        "location": given.get("STEELQA_S3_PREFIX", "").rstrip("/"),
        "addressing_style": given.get("STEELQA_S3_ADDRESSING") or "path",
        "verify": given.get("STEELQA_S3_CA_FILE") or True,
    }


def _is_address(text: str) -> bool:
    try:
        parts = urlsplit(text)
        is_host = re.fullmatch(r"[a-z0-9.:-]+", parts.hostname or "")
        return parts.scheme in ("http", "https") and bool(is_host) and parts.port != 0
    except ValueError:
        return False
