"""Latency on an Android device, from Google's `benchmark_model` run over adb."""

import os
import re
import secrets
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path
from typing import Any

from devnet.base.console import say
from devnet.base.downloads import download
from devnet.base.errors import DevnetError, UnavailableError
from devnet.base.files import cache_dir
from devnet.measure.bench.measurement import Measurement, tag_of
from devnet.reading.lite import LiteModel

DELEGATES = ("xnnpack", "gpu", "nnapi")
# The classic binary. LiteRT's newer one of the same name has other flags, and rounds to 10 microseconds.
BINARIES = "https://storage.googleapis.com/tensorflow-nightly-public/prod/tensorflow/release/lite/tools/nightly/latest"
_ARCHITECTURES = {"arm64-v8a": "aarch64", "armeabi-v7a": "arm"}
_PATIENCE_SECONDS = 300
_NUMBER = r"(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)"
_REMEDIES = {
    "unauthorized": "unlock it and allow USB debugging in the prompt on its screen",
    "no": "give your user access to it (the udev rules, and the plugdev group)",
}


def _find_adb() -> str:
    homes = [Path(home, "platform-tools") for name in ("ANDROID_HOME", "ANDROID_SDK_ROOT") if (home := os.getenv(name))]
    found = shutil.which("adb", path=os.pathsep.join([os.environ.get("PATH", ""), *map(str, homes)]))
    if found is None:
        raise DevnetError("adb is not on the PATH: install Android's platform-tools, or use --device browser")
    return found


class Device:
    def __init__(self, serial: str | None) -> None:
        self._adb = _find_adb()
        listed = self._states()
        if serial is None and len(listed) > 1:
            raise DevnetError(f"several devices are attached ({', '.join(listed)}): choose with --device adb:SERIAL")
        if not listed:
            raise DevnetError("no device is attached: plug one in, and turn on USB debugging in its developer options")
        self.serial = serial or next(iter(listed))
        if self.serial not in listed:
            raise DevnetError(f"{serial} is not attached: choose from {', '.join(listed)}")
        if (state := listed[self.serial]) != "device":
            remedy = _REMEDIES.get(state, "unplug it and plug it in again")
            raise DevnetError(f"{self.serial} is not ready ({'no permissions' if state == 'no' else state}): {remedy}")

    def _call(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        try:
            return subprocess.run(
                [self._adb, *arguments],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                errors="replace",
                timeout=_PATIENCE_SECONDS,
            )
        except subprocess.TimeoutExpired as error:
            raise DevnetError(
                f"adb gave no answer in {_PATIENCE_SECONDS} s: run `adb kill-server` and try again"
            ) from error

    def _states(self) -> dict[str, str]:
        listed = self._call("devices")
        if listed.returncode:
            raise DevnetError(f"`adb devices` failed: {listed.stdout.strip()}")
        return dict(re.findall(r"^([^\t\n]+)\t(\w+)", listed.stdout, re.MULTILINE))

    def run(self, *arguments: str, may_fail: bool = False) -> str:
        result = self._call("-s", self.serial, *arguments)
        if result.returncode and self._states().get(self.serial) != "device":
            raise DevnetError(f"{self.serial} was disconnected: plug it in and run again for the remaining models")
        if result.returncode and not may_fail:
            raise DevnetError(f"adb {arguments[0]} failed on {self.serial}: {result.stdout.strip()}")
        return result.stdout

    def shell(self, *words: str, may_fail: bool = False) -> str:
        return self.run("shell", shlex.join(words), may_fail=may_fail)

    def setting(self, *names: str) -> str:
        """The first of these system properties that is set."""
        values = ("".join(filter(str.isprintable, self.shell("getprop", name))).strip() for name in names)
        return next(filter(None, values), "unknown")

    def description(self) -> str:
        chip = self.setting("ro.soc.model", "ro.board.platform")
        android = self.setting("ro.build.version.release")
        return f"adb: {self.setting('ro.product.model')}, {chip}, Android {android} {tag_of(self.serial)}"


def _binary_for(abi: str) -> Path:
    remedy = "Give one built for this device with --benchmark-binary."
    if abi not in _ARCHITECTURES:
        raise DevnetError(f"Google publishes no benchmark_model for {abi}. {remedy}")
    name = f"android_{_ARCHITECTURES[abi]}_benchmark_model"
    try:  # A nightly build has no fixed checksum.
        return download(f"{BINARIES}/{name}", cache_dir() / "android" / name, None)
    except UnavailableError as error:
        raise UnavailableError(f"{error}. {remedy}") from error


def parse_output(output: str) -> dict[str, Any] | None:
    """A measurement's figures, or None if the tool timed nothing."""

    def number(pattern: str, text: str) -> float | None:
        return float(match[1]) if (match := re.search(pattern + _NUMBER, text)) else None

    statistics = re.findall(r"\bcount=\d+.*", output)
    if len(statistics) < 2:  # The first is the warm-up's.
        return None
    timed = statistics[-1]
    median = number(" median=", timed) or number(" curr=", timed if "min=" not in timed else "")
    if not median:
        return None
    start_up = number("timings in us: Init: ", output)
    return {
        "median_us": median,
        "p95_us": number(" p95=", timed),
        "load_ms": start_up and start_up / 1000,
        "memory_mb": number(r"Memory footprint delta.* overall=", output),
    }


def measure(
    models: Sequence[LiteModel], device: Device, threads: Sequence[int], delegates: Sequence[str], binary: Path | None
) -> Iterator[Measurement]:
    """Yields each measurement as it is finished, so that a failure loses none of the earlier ones."""
    if binary and not binary.is_file():
        raise DevnetError(f"{binary}: no such file")
    description = device.description()
    binary = binary or _binary_for(device.setting("ro.product.cpu.abi"))
    folder = f"/data/local/tmp/devnet-{secrets.token_hex(4)}"
    tool = f"{folder}/benchmark_model"
    graph = f"{folder}/model.tflite"
    try:
        device.shell("mkdir", "-p", folder)
        device.run("push", str(binary.resolve()), tool)
        device.shell("chmod", "755", tool)
        for model in models:
            with tempfile.TemporaryDirectory() as local:
                Path(local, "model.tflite").write_bytes(model.content)
                device.run("push", str(Path(local, "model.tflite")), graph)
            for delegate, count in product(delegates, threads):
                say(f"Timing {model.name}: {delegate}, {count} thread(s)")
                flags = [f"--graph={graph}", f"--num_threads={count}", f"--use_{delegate}=true"]
                output = device.shell(tool, *flags, "--warmup_runs=20", "--num_runs=200", "--min_secs=2", may_fail=True)
                applied = bool(re.search(f"Explicitly applied {delegate} delegate", output, re.IGNORECASE))
                if figures := parse_output(output):
                    setting: dict[str, Any] = {"threads": count, "delegate": delegate, "delegate_applied": applied}
                    setting["delegate_partial"] = applied and "partially executed" in output
                    yield Measurement(model.name, description, len(model.content), **figures, **setting)
                elif re.search(r"Failed to apply \w+ delegate", output):
                    say(f"warning: the {delegate} delegate did not apply to {model.name}, so it was not timed")
                else:
                    raise DevnetError(
                        f"benchmark_model gave no median for {model.name}. It must be a recent TensorFlow Lite build "
                        f"for this device. It ended with: {output.strip()[-400:]}"
                    )
    finally:
        try:
            device.shell("rm", "-rf", folder)
        except DevnetError:
            say(f"warning: {folder} is still on the device")
