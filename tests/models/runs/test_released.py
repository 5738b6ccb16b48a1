"""The committed models against their cards. They are also the oldest stored formats, which must always open."""

import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from support import ROOT, cli, need_collection, written

import devnet
from devnet.measure.reports.statistics import wilson_interval
from devnet.models.runs.folder import open_trained
from devnet.reading.model_files import RELEASED
from devnet.training.planning import recipe_for

FIGURE = re.compile(
    r"^\| `(\S+)` \| (\w+) \| ([\d.]+)% \| ([\d.]+) to ([\d.]+) \| ([\d,]+) of ([\d,]+) \|", re.MULTILINE
)


def card(name):
    return (ROOT / f"export/{name}.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "row"),
    [(name, row) for name in RELEASED if name not in ("line-base", "text-base") for row in FIGURE.findall(card(name))],
    ids=lambda value: value if isinstance(value, str) else value[0],
)
def test_a_cards_figure_is_the_files(name, row):
    data, split, accuracy, low, high, errors, count = row
    if data in ("field", "form-cells.zip"):
        data = Path(os.environ.get("DEVNET_DATA_DIR", ""), data)
        if not data.exists():
            pytest.skip(f"{data.name} is not under DEVNET_DATA_DIR")
    else:
        need_collection(data)
    errors, count = (int(each.replace(",", "")) for each in (errors, count))
    stated = [float(each) / 100 for each in (accuracy, low, high)]
    assert stated == pytest.approx([1 - errors / count, *wilson_interval(count - errors, count)], abs=6e-5)
    scored = devnet.evaluate(name, data, split)
    assert scored.count == count
    # Another processor rounds the float normaliser differently, which may turn a near tie in a set of any size.
    assert abs(scored.errors - errors) <= 1 + count // 4000
    right = count - scored.errors
    assert [scored.accuracy, *scored.interval] == pytest.approx([right / count, *wilson_interval(right, count)])


@pytest.mark.parametrize(
    ("name", "most_bytes"),
    [("dhcd-nano", 80_000), ("dhcd-base", 400_000), ("dhcd-large", 3_000_000), ("alphabet-base", 400_000)],
)
def test_sizes_are_within_their_limits_and_as_the_card_says(name, most_bytes):
    image, glyph, weights = (
        (ROOT / f"export/{name}{end}").stat().st_size for end in (".tflite", "-glyph.tflite", ".keras")
    )
    assert glyph <= most_bytes and weights < 2_000_000
    assert f"{image:,} bytes" in card(name) and f"{glyph:,} bytes" in card(name)
    assert len(FIGURE.findall(card(name))) >= 3


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_name_replays_its_recipe(name):
    need_collection("dhcd")
    need_collection("dongre")
    need_collection("omniglot")
    need_collection("mnist")
    for words in ("nepali-words", "marathi-words", "latin-words"):
        need_collection(words)
    recipe, _ = recipe_for(name, {})
    assert recipe == open_trained(name).recipe
    assert not {"nhcd", "cmaterdb"} & {*recipe.data, *recipe.validate_on}


@pytest.mark.parametrize("name", ["alphabet-base", "dhcd-nano"])
def test_a_released_recipe_takes_other_data(name, letters):
    recipe, _ = recipe_for(name, {"data": [str(letters)]})
    assert recipe.holdout is None
    assert (recipe.data, recipe.repeats, recipe.clean, recipe.validate_on) == ([str(letters)], {}, [], [])
    assert not (recipe.teacher or recipe.generated or recipe.materials)


@pytest.mark.parametrize("settings", [{}, {"data": ["dhcd", "synthetic"]}])
def test_a_dhcd_model_replays_with_dhcd_alone(settings, empty_cache, tmp_path, monkeypatch, capsys):
    (tmp_path / "dhcd.zip").touch()  # Planning asks only whether it is there.
    monkeypatch.setenv("DEVNET_DATA_DIR", str(tmp_path))
    recipe, _ = recipe_for("dhcd-nano", settings)
    assert (recipe.holdout, recipe.validate_on) == (None, ["dhcd"])
    assert "omniglot is not here" in capsys.readouterr().err


def test_the_weights_are_those_of_the_file(tmp_path):
    exported = devnet.export("dhcd-nano", "float32", out=tmp_path / "m.tflite")
    for text in "कखगघ०४":
        ours, released = (devnet.Recognizer(each).predict(written(text, 1)) for each in (exported.path, "dhcd-nano"))
        assert (ours.text, ours.confidence) == (released.text, pytest.approx(released.confidence, abs=0.1))


def test_the_default_model_knows_all_sixty():
    assert len(devnet.Recognizer().labels) == 60
    assert cli("predict", ROOT / "android_demo_assets/samples/wide.png").returncode == 0


def test_a_wheel_works_away_from_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    wheel = zipfile.ZipFile(next(tmp_path.glob("*.whl")))
    assert {name.split("/")[0] for name in wheel.namelist() if "dist-info" not in name} == {"devnet"}
    assert {"devnet/apps/web/index.html", "devnet/packaged/export/dhcd-nano.keras"} <= set(wheel.namelist())
    wheel.extractall(tmp_path / "site")
    site = {"PYTHONPATH": str(tmp_path / "site")}
    assert cli("export", "alphabet-base", "--android", tmp_path / "app", **site).returncode == 0
    (tmp_path / "site/devnet/packaged/export/dhcd-nano.tflite").unlink()
    assert "site/devnet/packaged" in cli("bench", "dhcd-nano", **site).stderr
    assert cli("predict", tmp_path / "app/samples", "--model", "dhcd-nano-glyph", **site).stdout.count("\n") == 5
