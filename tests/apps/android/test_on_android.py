"""The Android classes and the demo, under Robolectric. CI installs no part of the Android SDK, so it skips these."""

import os
import shutil
import zipfile
from pathlib import Path

import jvm
import numpy as np
import pytest
from generated_pages import SENTENCES, handwritten, stacked
from PIL import Image
from support import cli, printed, save, strokes_of_word

from devnet.measure.lines.metrics import character_error_rate

pytestmark = pytest.mark.skipif(
    not (os.environ.get("DEVNET_ANDROID_TOOLS") and os.environ.get("DEVNET_JVM_TOOLS")),
    reason="needs the Android framework in DEVNET_ANDROID_TOOLS; see docs/phone.md",
)
TOOLS = Path(os.environ.get("DEVNET_ANDROID_TOOLS", ""))
OLDEST = [TOOLS / "oldest"]
NEWEST = [TOOLS / "robolectric", TOOLS / "newest"]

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


@pytest.fixture(scope="module")
def classes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("jvm") / "all"
    jvm.compile_sources(folder, set(jvm.BUNDLE.rglob("*.java")), OLDEST)
    shutil.copytree(folder, folder.with_name("bundle"))
    monitors = []
    for name, body in _MONITORS.items():
        package, _, short = name.rpartition(".")
        monitors.append(folder / f"{short}.java")
        monitors[-1].write_text(f"package {package}; public {body.replace('%', short)}")
    jvm.javac(folder, monitors, libraries=OLDEST)
    jvm.javac(folder, Path(__file__).parent.parent.rglob("*/*.java"), *jvm.LINT, libraries=NEWEST)
    return folder


@pytest.fixture(scope="module")
def bundle(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bundle")
    assert cli("export", "text-base", "--android", folder).returncode == 0
    return folder


def test_nothing_is_called_that_the_minimum_sdk_lacks(classes):
    (signature,) = (TOOLS / "oldest").glob("*.signature")
    assert "minSdk = 24" in (jvm.BUNDLE / "build.gradle.kts").read_text() and "level-24" in signature.name
    bundle, with_tests = (
        jvm.java(classes, "devnet.MinimumSdk", signature, each, libraries=[TOOLS / "robolectric"]).decode()
        for each in (classes.with_name("bundle"), classes / "devnet")
    )
    assert bundle == "" and "java.nio.file" in with_tests


def write_apk(path, bundle, compression=zipfile.ZIP_STORED, without="nothing"):
    """Only the assets, where the Android build puts them."""
    with zipfile.ZipFile(path, "w", compression) as archive:
        for folder in (bundle / "assets", bundle / "samples"):
            for file in (each for each in folder.rglob("*.*") if each.parent.name != without):
                archive.write(file, f"assets/{file.relative_to(folder)}")


def test_the_library_and_the_demo_on_android(classes, bundle, reader, tmp_path):
    write_apk(tmp_path / "lines.apk", bundle)
    write_apk(tmp_path / "compressed.apk", bundle, zipfile.ZIP_DEFLATED)
    write_apk(tmp_path / "earlier.apk", bundle, without="devnet")
    write_apk(tmp_path / "characters.apk", jvm.BUNDLE)
    smudged = np.asarray(
        Image.fromarray(handwritten("खटपवर लगझम", 7)).reduce(3).resize((220, 36), Image.Resampling.BICUBIC)
    )
    page = np.pad(
        stacked([handwritten(SENTENCES[0], 3), smudged, handwritten(SENTENCES[1], 3)]), 64, constant_values=255
    )
    page = page[: len(page) // 16 * 16, : page.shape[1] // 16 * 16].copy()  # Whole JPEG blocks turn without a change.
    page[:16, :16] = 0
    stored = [
        page,
        page[:, ::-1],
        page[::-1, ::-1],
        page[::-1],
        page.T,
        np.rot90(page),
        page[::-1, ::-1].T,
        np.rot90(page, 3),
    ]
    for orientation, pixels in enumerate(stored, 1):
        (exif := Image.Exif())[0x0112] = orientation
        save(np.ascontiguousarray(pixels), tmp_path / f"{orientation}.jpg", exif=exif, quality=100)
    text = "  ".join(" ".join(SENTENCES[4:10]).split())
    save(printed(text), tmp_path / "long.png")
    strokes = (" ".join(map(str, (80 + 120 * each).ravel())) for each in strokes_of_word("कमल"))
    texts = {"page.txt": reader.read(tmp_path / "1.jpg").text, "word.strokes": "\n".join(strokes)}
    for name, content in texts.items():
        (tmp_path / name).write_text(content, encoding="utf-8")
    options = [
        "--add-opens=java.base/java.io=ALL-UNNAMED",
        "-Drobolectric.offline=true",
        f"-Drobolectric.dependency.dir={TOOLS / 'android'}",
    ]
    arguments = [*options, f"-Dfiles={tmp_path}", "org.junit.runner.JUnitCore", "devnet.demo.OnAndroid"]
    assert b"OK (6 tests)" in jvm.java(classes, *arguments, libraries=NEWEST)
    assert character_error_rate([text], [(tmp_path / "long.txt").read_text(encoding="utf-8")]) < 0.03
