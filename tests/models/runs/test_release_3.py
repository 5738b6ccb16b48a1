"""What users stored with release 3 still opens, whole. `tests/fixtures/make_release_3.py` made these files."""

import csv
import io
import json

import pytest
from support import ROOT, cli, holds, json_lines, need, unpacked_fixture

import devnet
from devnet.apps import litertjs


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    return unpacked_fixture("release-3", tmp_path_factory.mktemp("release-3"))


def test_a_line_run_and_its_file_read_as_they_did(stored, tmp_path):
    then = json.loads((stored / "scores.json").read_bytes())
    exported = devnet.export(stored / "line", out=tmp_path / "again.tflite")
    for model in (stored / "line/model.tflite", exported.path):
        assert devnet.evaluate(model, stored / "lines.zip", bare=True).cer == pytest.approx(then["cer"], abs=0.05)
    assert len(devnet.Reader(stored / "line").read(stored / "page.png").lines) == 5


def test_an_unfinished_line_run_is_resumed(stored, capsys):
    resumed = devnet.train("line", out=stored / "unfinished", resume=True)
    assert "Resuming after epoch 1" in capsys.readouterr().err
    assert len(json.loads((resumed.folder / "history.json").read_text())["line"]) == 2


@pytest.mark.parametrize("name", ["results/page.json", "results/scan.json", "downloaded.json"])
def test_a_saved_result_loads_whole_and_no_line_of_it_counts_as_checked(stored, name):
    then = [json.loads(line) for line in (stored / name).read_text("utf-8").splitlines()]
    now = json_lines(cli("read", stored / name, "--json"))
    assert holds([result["pages"] for result in now], [result["pages"] for result in then])
    assert not any(line.get("checked") for result in now for page in result["pages"] for line in page["lines"])


def test_a_results_boxes_mean_the_same_places_in_its_pdf(stored, tmp_path):
    then = devnet.Document.load(stored / "results/scan.json")
    result = cli("read", stored / "results/scan.json", "--again", "--json")
    assert json_lines(result)[0]["text"] == then.text != ""
    assert cli("read", stored / "results", "--out", tmp_path / "all.pdf").returncode == 0


def test_a_template_gives_the_table_that_it_gave(stored):
    then = list(csv.reader(io.StringIO((stored / "table.csv").read_text("utf-8-sig"))))
    result = cli("form", "read", stored / "form.json", ROOT / "docs/example/filled/1.jpg")
    now = list(csv.reader(io.StringIO(result.stdout.lstrip("\ufeff"))))
    assert now[0] == then[0] and now[1][1:-1] == then[1][1:-1]


def test_a_web_export_is_replaced_as_far_as_its_manifest_vouches_for_it(stored):
    need(litertjs.folder().exists(), "LiteRT.js")
    assert cli("export", "text-base", "--web", stored / "site").returncode == 0
    assert [path.name for path in (stored / "site").rglob("*.kept")] == ["sw.js.kept"]
