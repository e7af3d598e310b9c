import os
import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager
from tempfile import SpooledTemporaryFile
from typing import Any, NoReturn

import boto3
import botocore.session
from boto3.exceptions import Boto3Error
from boto3.s3.transfer import TransferConfig
from botocore.config import Config
from botocore.credentials import CredentialResolver
from botocore.exceptions import BotoCoreError, ClientError
from django.core.files import File
from storages.backends.s3 import S3Storage

from qa_project.kit.storage.errors import StorageError, StorageFull, disk_failures

KEPT_IN_MEMORY_BYTES = 8 * 2**20
_NO_ROOM = ("QuotaExceeded", "XMinioStorageFull", "XMinioAdminBucketQuotaExceeded")
# Each is (name in a profile, environment variable, default, conversion).
_NO_PROFILES = {
    "profile": (None, None, None, None),
    "config_file": (None, None, os.devnull, None),
    "credentials_file": (None, None, os.devnull, None),
}


class BucketStorage(S3Storage):
    """Talks to the given endpoint with the given keys, whatever AWS settings the machine has."""

    def __init__(
        self, *, endpoint_url: str, access_key: str, secret_key: str, addressing_style: str, **options: Any
    ) -> None:
        if not (endpoint_url and access_key and secret_key):
            raise ValueError("A bucket needs its endpoint and both keys")
        config = Config(
            s3={"addressing_style": addressing_style},
            signature_version="s3v4",
            defaults_mode="legacy",  # "auto" asks the instance metadata service for the region
            use_dualstack_endpoint=False,
            use_fips_endpoint=False,
            # An upload holds its project's lock, so a dead store must fail soon.
            connect_timeout=5,
            read_timeout=30,
            retries={"mode": "standard", "total_max_attempts": 2},
            # Many compatible stores refuse the newer checksums.
            request_checksum_calculation="when_required",
            response_checksum_validation="when_required",
        )
        super().__init__(
            endpoint_url=endpoint_url,
            access_key=access_key,
            secret_key=secret_key,
            session_profile=None,
            client_config=config,
            transfer_config=TransferConfig(use_threads=False, preferred_transfer_client="classic"),
            **options,
        )

    def _create_session(self) -> boto3.Session:
        session = botocore.session.Session(session_vars=_NO_PROFILES)
        session.register_component("credential_provider", CredentialResolver(providers=[]))
        return boto3.Session(self.access_key, self.secret_key, botocore_session=session)

    def _open(self, name: str, mode: str = "rb") -> "File[bytes]":
        """Fetched at once, since only a GET tells a lost file from a lost bucket."""
        copy = SpooledTemporaryFile(KEPT_IN_MEMORY_BYTES)  # noqa: SIM115
        with self._failures():
            stored = self.bucket.Object(self._normalize_name(name)).get()
            with closing(stored["Body"]) as body, disk_failures():
                shutil.copyfileobj(body, copy)
                copy.seek(0)
        return File(copy, name)

    def _save(self, name: str, content: "File[Any]") -> str:
        with self._failures():
            return super()._save(name, content)

    def delete(self, name: str) -> None:
        with self._failures():
            super().delete(name)

    def exists(self, name: str) -> bool:
        with self._failures():
            return super().exists(name)

    def listdir(self, name: str) -> tuple[list[str], list[str]]:
        with self._failures():
            return super().listdir(name)

    def url(self, *args: Any, **options: Any) -> NoReturn:
        raise NotImplementedError("A signed address would skip the permission check")

    @contextmanager
    def _failures(self) -> Iterator[None]:
        try:
            yield
        except ClientError as error:
            code = error.response.get("Error", {}).get("Code")
            if code == "NoSuchKey":
                raise FileNotFoundError(str(error)) from error
            is_full = code in _NO_ROOM or error.response["ResponseMetadata"]["HTTPStatusCode"] == 507
            raise (StorageFull if is_full else StorageError)(f"{self.bucket_name}: {error}") from error
        except (BotoCoreError, Boto3Error) as error:
            raise StorageError(f"{self.bucket_name}: {error}") from error
