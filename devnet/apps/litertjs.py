"""LiteRT.js, fetched once into the cache and pinned by checksum."""

import hashlib
import os
import shutil
import subprocess
import tarfile
from pathlib import Path

from devnet.base.checksums import sha256_of
from devnet.base.console import say
from devnet.base.downloads import download, require_online
from devnet.base.errors import DevnetError, cause_of
from devnet.base.files import cache_dir, write_bytes
from devnet.base.npm import npm_package

VERSION = "2.5.3"
CDN = "https://cdn.jsdelivr.net/npm"
# A browser takes the plain WebAssembly build if it has relaxed SIMD, and otherwise, as Safari does, the compat one.
CHECKSUMS = {
    "core/dist/index.js": "e7daccc3a31eef890848a737ccb863ded5f046a6b40c3fdc0556495adeb5d9b3",
    "core/wasm/litert_wasm_internal.js": "68efb69f770e3f76aff36a377de629ca496c131b86ac0f0f4b592a1543a898eb",
    "core/wasm/litert_wasm_internal.wasm": "7280cf4471774867e385e6c3cd53e2b45e2975b80fea338fff4ef359b0865614",
    "core/wasm/litert_wasm_compat_internal.js": "4d8f894b7883654fd6e8439730aa41e79ceaab7d19184fc4f1f0b0f1a2a2c8a5",
    "core/wasm/litert_wasm_compat_internal.wasm": "5255c8ad06eabdbd2522cdebf6b22fc10faf74625c23a49b9e072570cd1fa41c",
    "wasm-utils/dist/index.js": "e0e20bc28ab001ac732cf40d15b6eebd24fb0deaeb95eeba5100f51eebf015f2",
}


def folder() -> Path:
    return cache_dir() / f"litertjs-{VERSION}"


def _is_intact(file: Path, name: str) -> bool:
    return file.is_file() and sha256_of(file) == CHECKSUMS[name]


def fetch() -> dict[str, Path]:
    if own := os.environ.get("DEVNET_LITERTJS_DIR"):
        files = {name: Path(own).expanduser() / name for name in CHECKSUMS}
        if wrong := [file for name, file in files.items() if not _is_intact(file, name)]:
            raise DevnetError(f"{wrong[0]} is missing, or is not LiteRT.js {VERSION}'s: see DEVNET_LITERTJS_DIR")
        return files

    def missing() -> list[str]:
        return [name for name in CHECKSUMS if not _is_intact(folder() / name, name)]

    if missing() and shutil.which("npm"):
        require_online("LiteRT.js")
        try:
            for package in sorted({name.split("/")[0] for name in missing()}):
                _pack(package)
        except (DevnetError, OSError, KeyError, StopIteration, subprocess.TimeoutExpired, tarfile.TarError) as error:
            say(f"npm did not give LiteRT.js ({cause_of(error)}), so it comes from {CDN}")
    for name in missing():
        package, path = name.split("/", 1)
        (folder() / name).unlink(missing_ok=True)
        download(f"{CDN}/@litertjs/{package}@{VERSION}/{path}", folder() / name, CHECKSUMS[name])
    return {name: folder() / name for name in CHECKSUMS}


def _pack(package: str) -> None:
    wanted = f"@litertjs/{package}@{VERSION}"
    say(f"Fetching {wanted} (once only)")
    with npm_package(wanted) as archive:
        for name in (name for name in CHECKSUMS if name.startswith(f"{package}/")):
            member = archive.extractfile(name.replace(package, "package", 1))
            content = member.read() if member else b""
            if hashlib.sha256(content).hexdigest() != CHECKSUMS[name]:
                raise DevnetError(f"{name} from {wanted} has the wrong checksum")
            write_bytes(folder() / name, content)


if __name__ == "__main__":
    fetch()
