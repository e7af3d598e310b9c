import errno
from collections.abc import Iterator
from contextlib import contextmanager

from qa_project.kit.messages import Text

NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class StorageError(Exception):
    """The storage failed, and the same request can succeed later.

    It is no InputError, on which a phone would give up its photo, and no OSError, which reads as a lost file.
    """

    status = 503
    text = Text("The server cannot reach its file storage. Tell the administrator, and try again later.")

    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self.cause = cause  # for the operator: it may name hosts and folders

    def __str__(self) -> str:
        return f"{self.text} ({self.cause})"


class StorageFull(StorageError):
    status = 507
    text = Text(
        "The server has no room left to save this. Tell the administrator, and send it again once there is room."
    )


@contextmanager
def disk_failures() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise (StorageFull if error.errno in NO_ROOM else StorageError)(str(error)) from error
