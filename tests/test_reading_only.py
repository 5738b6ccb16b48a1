"""The install without TensorFlow, which `.ci/run` makes as the README says."""

import os
import subprocess
import tomllib
from pathlib import Path

from PIL import Image
from support import ROOT, need, printed


def test_its_dependencies_are_some_of_the_full_installs():
    full, light = (
        tomllib.loads(path.read_text())["project"]
        for path in (ROOT / "pyproject.toml", ROOT / "export/reader/pyproject.toml")
    )
    assert set(light["dependencies"]) < set(full["dependencies"])
    assert all(light[key] == full[key] for key in ("name", "requires-python", "scripts"))


def test_it_is_small_and_reads_and_says_what_training_needs(tmp_path):
    home = Path(need(os.environ.get("DEVNET_READER"), "DEVNET_READER"))
    assert sum(path.lstat().st_size for path in home.rglob("*")) < 550 * 10**6

    def run(*arguments):
        return subprocess.run([home / "bin/devnet", *arguments], cwd=tmp_path, capture_output=True, text=True)

    Image.fromarray(printed("क")).save(tmp_path / "a.png")
    assert run("predict", "a.png").stdout.startswith("क  ka")
    assert run("read", "a.png", "--romanize", "iast").stdout == "ka\n"
    for arguments in (
        ["models"],
        ["read", "a.png", "--model", "alphabet-base"],
        ["bench", "line-base", "dhcd-nano"],
        ["export", "text-base", "--web", "site", "--android", "app"],
        ["form", "read", ROOT / "docs/example/form.json", ROOT / "docs/example/filled/1.jpg", "--out", "t.xlsx"],
        *(["read", "a.png", "--out", f"a.{each}"] for each in ("pdf", "html", "docx", "xml")),
    ):
        assert run(*arguments).returncode == 0, arguments
    with subprocess.Popen([home / "bin/devnet", "pad"], cwd=tmp_path, stderr=subprocess.PIPE, text=True) as pad:
        has_started = any(line.startswith("Open http") for line in pad.stderr)
        pad.kill()
    assert has_started
    (line,) = run("train", "cnn").stderr.splitlines()
    assert "pip install ." in line
