"""Compile the bundle's plain Java against the real TFLite, and run it. `.ci/jvm-tools` fetches TFLite."""

import os
import struct
import subprocess
from pathlib import Path

from support import ROOT

BUNDLE = ROOT / "android_demo_assets"
# These are older than the linter's check, and are left as they are.
EXEMPT = {
    BUNDLE / f"java/devnet/{name}.java"
    for name in ("Assets", "Candidate", "DrawingView", "LineReader", "Pixels", "Recognizer")
}
LINT = ["-Xlint:all,-options,-classfile,-path,-processing", "-Werror"]


def tflite():
    return Path(os.environ["DEVNET_JVM_TOOLS"]) / "tflite"


def _class_path(classes, libraries):
    return os.pathsep.join([str(classes), *(f"{folder}/*" for folder in [tflite(), *libraries])])


def javac(classes, sources, *options, libraries=()):
    command = ["javac", "-encoding", "UTF-8", "-proc:none", "-d", classes, "-cp", _class_path(classes, libraries)]
    compiled = subprocess.run([*command, *options, *sorted(sources)], capture_output=True, text=True)
    assert compiled.returncode == 0, compiled.stderr


def compile_sources(classes, sources, libraries=()):
    """For Java 8, the oldest that the bundle states."""
    javac(classes, sources & EXEMPT, "--release", "8", libraries=libraries)
    javac(classes, sources - EXEMPT, "--release", "8", *LINT, libraries=libraries)


def compile_plain_java(classes):
    """All of the library that needs no Android, and the tests' drivers."""
    library = (BUNDLE / "java").rglob("*.java")
    compile_sources(classes, {source for source in library if b"import android." not in source.read_bytes()})
    javac(classes, (ROOT / "tests/apps/java").rglob("*.java"), *LINT)


def java(classes, *arguments, libraries=(), given=None):
    """Its standard output."""
    options = ["-cp", _class_path(classes, libraries), "-XX:+UseSerialGC", "-Dfile.encoding=UTF-8"]
    finished = subprocess.run(
        ["java", *options, *map(str, arguments)],
        input=given,
        capture_output=True,
        env=os.environ | {"LD_LIBRARY_PATH": str(tflite()), "LC_ALL": "C.UTF-8"},
    )
    assert finished.returncode == 0, (finished.stdout[:6000] + finished.stderr[-3000:]).decode(errors="replace")
    return finished.stdout


def write_grey(pixels, path):
    """As `OnDesktop` takes a picture."""
    path.write_bytes(struct.pack(">II", *pixels.shape[::-1]) + pixels.tobytes())
    return path
