"""Where an installation keeps its data, and the secrets that it makes for itself."""

import os
import secrets
from pathlib import Path

PACKAGE_DIR = Path(__file__).resolve().parent
IN_CHECKOUT = (PACKAGE_DIR.parent / "manage.py").exists()


def data_dir() -> Path:
    if chosen := os.environ.get("STEELQA_DATA_DIR"):
        folder = Path(chosen).expanduser().resolve()
    elif IN_CHECKOUT:
        folder = PACKAGE_DIR.parent / ".data"
    else:
        folder = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "steelqa"
    folder.mkdir(parents=True, exist_ok=True, mode=0o700)
    return folder


def stored_secret(path: Path) -> str:
    """The secret in `path`, made on first use. Processes that start together get the same one."""
    if not path.exists():
        draft = path.with_name(f"{path.name}.{os.getpid()}")
        draft.touch(mode=0o600)
        draft.write_text(secrets.token_urlsafe(48))
        try:
            os.link(draft, path)
        except FileExistsError:
            pass
        finally:
            draft.unlink()
    return path.read_text().strip()
