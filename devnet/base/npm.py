"""Fetch a package with npm, which knows the user's registry and checks the package against it."""

import shutil
import subprocess
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from devnet.base.errors import UnavailableError


@contextmanager
def npm_package(wanted: str) -> Iterator[tarfile.TarFile]:
    """The archive of a package, which is named with its version."""
    if not (npm := shutil.which("npm")):
        raise UnavailableError(f"{wanted} is fetched with npm, which is not installed")
    with tempfile.TemporaryDirectory() as work:
        packed = subprocess.run([npm, "pack", wanted], cwd=work, capture_output=True, text=True, timeout=120)
        if packed.returncode:
            raise UnavailableError(f"`npm pack {wanted}` failed: {packed.stderr.strip()[:400]}")
        with tarfile.open(next(Path(work).glob("*.tgz"))) as archive:
            yield archive
