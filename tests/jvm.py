"""Compile the bundle's Java against the real Android and TFLite, and run it. `.ci/jvm-tools` fetches both."""

import os
import struct
import subprocess
from pathlib import Path

from support import ROOT

BUNDLE, TESTS = ROOT / "android_demo_assets", ROOT / "tests/apps/java"
# These are older than the linter's check, and are left as they are.
EXEMPT = [
    BUNDLE / f"java/devnet/{name}.java"
    for name in ("Assets", "Candidate", "DrawingView", "LineReader", "Pixels", "Recognizer")
]
LINT = ["-Xlint:all,-options,-classfile,-path,-processing", "-Werror"]

# What Robolectric calls in androidx.test, which only Google's repository has. None of it takes part in a test.
_LIFECYCLE, _INTENT = "androidx.test.runner.lifecycle", "androidx.test.runner.intent"
_MONITORS = {
    "androidx.test.platform.app.InstrumentationRegistry": """class % { static android.app.Instrumentation it;
        public static void registerInstance(android.app.Instrumentation given, android.os.Bundle b) { it = given; }
        public static android.app.Instrumentation getInstrumentation() { return it; } }""",
    f"{_LIFECYCLE}.Stage": "enum % { PRE_ON_CREATE, CREATED, STARTED, RESUMED, PAUSED, STOPPED, RESTARTED, DESTROYED }",
    f"{_LIFECYCLE}.ApplicationStage": "enum % { PRE_ON_CREATE, CREATED }",
    f"{_INTENT}.IntentStubberRegistry": "class % { public static boolean isLoaded() { return false; } }",
}
for _name, _signal in (
    (f"{_LIFECYCLE}.ActivityLifecycleMonitor", f"signalLifecycleChange({_LIFECYCLE}.Stage s, android.app.Activity a)"),
    (
        f"{_LIFECYCLE}.ApplicationLifecycleMonitor",
        f"signalLifecycleChange(android.app.Application a, {_LIFECYCLE}.ApplicationStage s)",
    ),
    (f"{_INTENT}.IntentMonitor", "signalIntent(android.content.Intent i)"),
):
    _MONITORS[_name] = "interface % {}"
    _MONITORS[f"{_name}Registry"] = f"class % {{ public static void registerInstance({_name} m) {{}} }}"
    _MONITORS[f"{_name.replace('.runner', '.internal.runner')}Impl"] = (
        f"class % implements {_name} {{ public void {_signal} {{}} }}"
    )


def tools():
    return Path(os.environ["DEVNET_JVM_TOOLS"])


def _path(classes, *folders):
    return os.pathsep.join([str(classes), *(f"{tools() / each}/*" for each in folders)])


def _javac(classes, sources, folders, *options):
    command = ["javac", "-encoding", "UTF-8", "-proc:none", "-d", classes, "-cp", _path(classes, *folders), *options]
    compiled = subprocess.run([*command, *sources], capture_output=True, text=True)
    assert compiled.returncode == 0, compiled.stderr


def compile_bundle(classes):
    """For Java 8 and Android 7, the oldest that it states."""
    _javac(classes, EXEMPT, ["oldest", "tflite"], "--release", "8")
    _javac(classes, sorted(set(BUNDLE.rglob("*.java")) - set(EXEMPT)), ["oldest", "tflite"], "--release", "8", *LINT)


def compile_tests(classes):
    monitors = []
    for name, body in _MONITORS.items():
        package, _, short = name.rpartition(".")
        monitors.append(classes / f"{short}.java")
        monitors[-1].write_text(f"package {package}; public {body.replace('%', short)}")
    _javac(classes, monitors, ["oldest"])
    _javac(classes, sorted(TESTS.rglob("*.java")), ["robolectric", "newest", "tflite"], *LINT)


def java(classes, *arguments, folders=("tflite",), given=None):
    """Its standard output. By default Android is not on the class path, and TFLite is."""
    finished = subprocess.run(
        ["java", "-cp", _path(classes, *folders), "-XX:+UseSerialGC", "-Dfile.encoding=UTF-8", *map(str, arguments)],
        input=given,
        capture_output=True,
        env=os.environ | {"LD_LIBRARY_PATH": str(tools() / "tflite"), "LC_ALL": "C.UTF-8"},
    )
    assert finished.returncode == 0, (finished.stdout[:6000] + finished.stderr[-3000:]).decode(errors="replace")
    return finished.stdout


def write_grey(pixels, path):
    """As `OnDesktop` takes a picture."""
    path.write_bytes(struct.pack(">II", *pixels.shape[::-1]) + pixels.tobytes())
    return path
