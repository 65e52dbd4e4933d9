"""Writes a file beside its target and then renames it, so that a failed command leaves the earlier file whole."""

import contextlib
import os
import re
import secrets
import shutil
import stat
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO

_DESCRIPTORS = re.compile(r"/dev/fd|/proc/\d+(/task/\d+)?/fd")
_MOST_LINKS = 40


@contextlib.contextmanager
def replacing(name: str) -> Iterator[IO[bytes]]:
    """A file that takes the place of `name` when the block ends without an error."""
    with blamed_on(name):
        if is_stream(name):
            with Path(name).open("ab") as stream:
                yield stream
            return
        target = writable_target(name)
        draft = beside(target, ".", f".{secrets.token_hex(4)}.tmp")
        if not has_room_beside(name):
            draft = Path(tempfile.gettempdir(), draft.name)
        try:
            with open_draft(draft, target, "xb") as file:
                yield file
                flush_to_disk(file)
            put_in_place(draft, target)
        finally:
            with contextlib.suppress(OSError):
                draft.unlink()


@contextlib.contextmanager
def blamed_on(name: str) -> Iterator[None]:
    """Gives errors the name that the user knows. A full disk's has none, and a draft's would puzzle."""
    try:
        yield
    except OSError as error:
        error.filename = name
        raise


def is_stream(name: str) -> bool:
    """Whether it is a device, a pipe or an open descriptor such as /dev/stdout, none of which can be replaced."""
    path = Path(name)
    with contextlib.suppress(FileNotFoundError):
        if not stat.S_ISREG(path.stat().st_mode):
            return True
    for _ in range(_MOST_LINKS):
        if _DESCRIPTORS.fullmatch(os.path.realpath(path.parent)):
            return True
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return False


def has_room_beside(name: str) -> bool:
    """Whether a draft can lie beside it. A file may be writable in a folder that is not."""
    target = Path(os.path.realpath(name))
    return not is_stream(name) and (not target.exists() or os.access(target.parent, os.W_OK))


def writable_target(name: str) -> Path:
    """The file at the end of any links. A write-protected one is refused, though a rename could replace it."""
    target = Path(os.path.realpath(name))
    with contextlib.suppress(FileNotFoundError):
        os.close(os.open(target, os.O_WRONLY))
    return target


def beside(target: Path, prefix: str, suffix: str) -> Path:
    """A name in the target's folder, within the 255 bytes that file systems allow."""
    return target.with_name(prefix + os.fsencode(target.name)[:230].decode(errors="ignore") + suffix)


def open_draft(draft: Path, target: Path, mode: str) -> IO[bytes]:
    """Opens a file that nobody can read who cannot read the target."""
    permissions = stat.S_IMODE(target.stat().st_mode) | 0o600 if target.exists() else 0o666
    return open(draft, mode, opener=lambda path, flags: os.open(path, flags, permissions))


def flush_to_disk(file: IO[bytes]) -> None:
    file.flush()
    os.fsync(file.fileno())


def put_in_place(draft: Path, target: Path) -> None:
    """Renames the draft, or copies it where that would change the target's owner or part it from its hard links."""
    if not target.exists():
        draft.replace(target)
        return
    if (old := target.stat()).st_nlink == 1:
        with contextlib.suppress(OSError):  # Nor can a file that is mounted into a container be replaced.
            if sys.platform != "win32":
                os.chown(draft, old.st_uid, old.st_gid)
            shutil.copystat(target, draft)
            os.utime(draft)
            draft.replace(target)
            return
    _copy_into(target, draft)
    draft.unlink()


def _copy_into(target: Path, draft: Path) -> None:
    with draft.open("rb") as source, target.open("r+b") as file:
        # The file grows first, so that a full disk shows before any of its old bytes is lost.
        size = source.seek(file.seek(0, os.SEEK_END))
        try:
            with target.open("ab") as tail:
                shutil.copyfileobj(source, tail)
        except BaseException:
            file.truncate(size)
            raise
        source.seek(file.seek(0))
        shutil.copyfileobj(source, file)
        file.truncate()
        flush_to_disk(file)
