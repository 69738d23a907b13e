"""Reading a file within the limit, and writing one whole or not at all."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path

from ualbp.errors import InputError
from ualbp.io.limits import MOST_FILE_BYTES, check_limit


def check_destination(
    path: str | os.PathLike[str], inputs: Iterable[str | os.PathLike[str]] = ()
) -> None:
    """Raise an error unless `path` can be written without destroying one of the `inputs`."""
    try:
        obstacle = _obstacle(Path(os.path.realpath(path)), inputs)
    except (OSError, ValueError) as error:
        obstacle = reason(error)
    if obstacle:
        raise InputError(f"cannot write {os.fspath(path)}: {obstacle}")


def _obstacle(target: Path, inputs: Iterable[str | os.PathLike[str]]) -> str | None:
    if target.is_dir():
        return "it is a folder"
    if not target.parent.is_dir():
        return f"there is no folder {target.parent}"
    if not os.access(target.parent, os.W_OK | os.X_OK):
        return f"the folder {target.parent} is read-only"
    if not target.exists():
        return None
    if any(os.path.exists(source) and target.samefile(source) for source in inputs):
        return "it is the input file; choose another name"
    if not target.is_file():
        return "it is not a regular file"
    return None if os.access(target, os.W_OK) else "it is read-only"


def write_whole(path: str | os.PathLike[str], data: bytes) -> None:
    """Write a file under a temporary name, and give it its own only once it is complete."""
    check_destination(path)
    # Replacing a link would leave the file that it points to stale.
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".ualbp-{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            if target.exists():
                # Some network and removable drives keep no permissions.
                with contextlib.suppress(OSError):
                    shutil.copymode(target, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {reason(error)}") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def reason(error: Exception) -> str:
    """Return what the system says went wrong, without its number and the repeated path."""
    return getattr(error, "strerror", None) or str(error)


def file_bytes(path: Path, label: str) -> bytes:
    """Return a file's content, if it is within the limit."""
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            # A pipe has no size, so no more is read than it takes to pass the limit.
            data = file.read(MOST_FILE_BYTES + 1) if size <= MOST_FILE_BYTES else b""
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {label}: {reason(error)}") from None
    check_limit(max(size, len(data)), MOST_FILE_BYTES, "bytes", label)
    return data
