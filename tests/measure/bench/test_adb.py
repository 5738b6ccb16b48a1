import os
import shutil
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler

import pytest
import stand_in_adb
from support import ROOT, cli, json_lines

from devnet.measure.bench import adb
from devnet.measure.bench.measurement import tag_of
from devnet.reading.lite import LiteModel


@pytest.fixture
def root(tmp_path, monkeypatch):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/adb").write_text(f'#!/bin/sh\nexec "{sys.executable}" "{stand_in_adb.__file__}" "$@"\n')
    (tmp_path / "bin/adb").chmod(0o755)
    (tmp_path / "android_aarch64_benchmark_model").write_text(stand_in_adb.BENCHMARK_MODEL)
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("STAND_IN_ROOT", str(tmp_path))
    monkeypatch.setenv("STAND_IN_DEVICES", "A1\tdevice")
    return tmp_path


def bench(root, *arguments, device="adb", **environment):
    binary = root / "android_aarch64_benchmark_model"
    return cli("bench", *arguments, "--device", device, "--benchmark-binary", binary, "--json", **environment)


def test_each_thread_count_and_delegate_is_recorded_and_the_device_is_left_clean(root, letters):
    model = shutil.copy(ROOT / "export/dhcd-nano.tflite", root / "it's $(touch marker); .tflite")
    options = ["--threads", 1, "--threads", 4, *(f"--delegate={each}" for each in adb.DELEGATES), "--data", letters]
    result = bench(root, model, *options, device="adb:B2", STAND_IN_DEVICES="A1\toffline\nB2\tdevice")
    lines = json_lines(result)
    assert [(each["delegate"], each["threads"], each["delegate_applied"]) for each in lines] == [
        *(("xnnpack", 1, True), ("xnnpack", 4, True), ("nnapi", 1, False), ("nnapi", 4, False))
    ]
    figures = [lines[0][key] for key in ("device", "median_us", "p95_us", "load_ms", "memory_mb", "accuracy_from")]
    assert figures == [f"adb: Stand-in <b>, none, Android 15 {tag_of('B2')}", 402, 470, 5.25, 4.25, "host"]
    assert [each["delegate_partial"] for each in lines] == [True, True, False, False]
    assert "gpu delegate did not apply" in result.stderr
    assert "--num_threads=4 --use_nnapi=true" in (root / "calls").read_text()
    assert not list((root / "tmp").iterdir()) and not (root / "marker").exists()


def test_words_reach_the_devices_shell_as_they_are(root):
    assert adb.Device(None).shell("printf", "%s|", "a b", "$(echo c)", "d;e'") == "a b|$(echo c)|d;e'|"


@pytest.mark.parametrize(
    ("devices", "device", "remedy"),
    [
        ("", "adb", "turn on USB debugging"),
        ("A1\tunauthorized", "adb", "allow USB debugging in the prompt"),
        ("A1\tno permissions (user in plugdev group)", "adb", "udev"),
        ("A1\tdevice\nB2\tdevice", "adb", "(A1, B2): choose with --device adb:SERIAL"),
        ("A1\tdevice", "adb:C3", "choose from A1"),
    ],
)
def test_a_device_that_is_not_ready_gets_its_remedy(root, devices, device, remedy):
    result = bench(root, "dhcd-nano", device=device, STAND_IN_DEVICES=devices)
    assert result.returncode == 1 and remedy in result.stderr


def test_no_adb(root):
    assert "platform-tools" in bench(root, "dhcd-nano", PATH=str(root), ANDROID_HOME="", ANDROID_SDK_ROOT="").stderr


def test_unplugging_keeps_what_was_finished(root):
    result = bench(root, "dhcd-nano", "dhcd-base", "--report", root / "report.html", STAND_IN_UNPLUG_AT="2")
    assert result.returncode == 1 and "was disconnected" in result.stderr
    assert [each["model"] for each in json_lines(result)] == ["dhcd-nano"]
    assert "dhcd-nano" in (root / "report.html").read_text()


def test_the_binary_for_the_devices_abi_is_downloaded(root, serve, monkeypatch, empty_cache):
    assert "no benchmark_model for x86" in cli("bench", "dhcd-nano", "--device", "adb", STAND_IN_ABI="x86").stderr
    monkeypatch.setattr(adb, "BINARIES", serve(partial(SimpleHTTPRequestHandler, directory=root)))
    monkeypatch.delenv("DEVNET_OFFLINE")
    (result,) = adb.measure([LiteModel.open("dhcd-nano")], adb.Device(None), [1], ["xnnpack"], None)
    assert result.median_us == 402
    assert (empty_cache / "android/android_aarch64_benchmark_model").exists()


@pytest.mark.parametrize(
    ("timed", "median"),
    [
        ("count=50 curr=71(all same)", 71),
        ("count=9 first=1 curr=2 min=1 max=3 avg=1.2e+06 std=0 p5=1 median=1.25e+06 p95=3", 1_250_000),
        ("count=9 first=1 curr=2 min=1 max=3 avg=2 std=0", None),
        ("ERROR: Failed", None),
    ],
)
def test_every_form_of_the_timing_line(timed, median):
    figures = adb.parse_output(f"INFO: count=1 curr=900 p5=900 median=900 p95=900\r\n\r\nINFO: {timed}\r\n")
    assert (figures and figures["median_us"]) == median
