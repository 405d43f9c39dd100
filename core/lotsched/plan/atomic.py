"""Writes a file whole or not at all."""

import errno
import os
import secrets
import shutil
from os import PathLike
from pathlib import Path

FilePath = str | PathLike[str]


def write_atomically(path: FilePath, content: bytes) -> None:
    """Raises `OSError`, and then the old file is as it was."""
    if Path(path).exists() and not Path(path).is_file():
        # A device or pipe cannot be replaced, and a folder gives the right error.
        Path(path).write_bytes(content)
        return
    target = Path(os.path.realpath(path))
    # Replacing would succeed even though the file itself is protected.
    if target.exists() and not (os.access(target, os.W_OK) and target.stat().st_mode & 0o222):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(path))
    scratch = target.with_name(f".{target.name[:50]}.{secrets.token_hex(4)}.tmp")
    try:
        with scratch.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


def why_not_written(path: FilePath, error: OSError) -> str:
    """A failed write in planners' words."""
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        cause = "It is read-only, or open in another program such as Excel. Close it there, or choose another name."
    elif isinstance(error, FileNotFoundError | NotADirectoryError):
        cause = "Its folder does not exist. Create it, or choose another folder."
    elif isinstance(error, IsADirectoryError):
        cause = "It is a folder. Give the name of a file."
    elif error.errno == errno.ENOSPC:
        cause = "The disk is full. Make room, or choose another disk."
    else:
        cause = f"{error.strerror or error}. Choose another place."
    return f"{path} could not be written. {cause} Nothing was changed."
