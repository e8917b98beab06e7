"""Writing a file so that a failure leaves the old one untouched."""

import os
import secrets
import shutil
from pathlib import Path

from shosa.base.errors import ShosaError


def write_atomically(path: Path, content: bytes, *, overwrite: bool = True, private: bool = False) -> None:
    """Write all of `content` to `path`, or nothing. A `private` file is readable by its owner alone."""
    target = path.resolve()
    draft = target.with_name(f".shosa-{secrets.token_hex(8)}.tmp")
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, 0o600 if private else 0o666)) as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if not overwrite:
            # Claims the name first, so that two writers cannot both find it free.
            target.touch(mode=0o600, exist_ok=False)
        elif target.exists() and not private:
            shutil.copymode(target, draft)
        draft.replace(target)
    except FileExistsError:
        raise ShosaError(f"{path} already exists and was left as it is. Choose another name.") from None
    except OSError as error:
        raise ShosaError(f"Cannot write {path}: {error.strerror}.") from error
    finally:
        if draft.exists():
            draft.unlink()
