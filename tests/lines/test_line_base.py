"""The released line model, through the contract that apps rely on."""

import os
import re
import zipfile
from pathlib import Path

import numpy as np
import pytest
from ai_edge_litert.interpreter import Interpreter
from PIL import Image
from support import ROOT, cli, json_lines, need_collection, printed, write_lines

import devnet
from devnet.lines.model import LineModel
from devnet.lines.synthetic.source import generated_samples
from devnet.lite.joining import operators_in
from devnet.script.spelling import UNREADABLE, is_well_formed

FILE = ROOT / "export/line-base.tflite"
FIGURES = re.findall(r"^\| `(\S+)` \| (\w+) \| ([\d.]+)% \|", FILE.with_suffix(".md").read_text(encoding="utf-8"), re.M)


@pytest.mark.parametrize("is_inverted", [False, True])
def test_an_app_scales_pads_runs_and_drops_repeats_and_blanks(is_inverted):
    interpreter = Interpreter(model_path=str(FILE))
    interpreter.allocate_tensors()
    (given,), (taken,) = interpreter.get_input_details(), interpreter.get_output_details()
    labels = zipfile.ZipFile(FILE).read("labels.txt").decode().split("\n")[:-1]
    assert (given["dtype"], given["shape"].tolist()) == (np.uint8, [1, 64, 1024, 1])
    assert (taken["dtype"], taken["shape"].tolist()) == (np.float32, [1, 192, len(labels)])
    line = Image.fromarray(printed("मेरा नाम"))
    pixels = np.full((64, 1024), 255, np.uint8)
    pixels[:, : line.width * 64 // line.height] = line.resize((line.width * 64 // line.height, 64))
    interpreter.set_tensor(given["index"], (~pixels if is_inverted else pixels)[None, ..., None])
    interpreter.invoke()
    best = interpreter.get_tensor(taken["index"])[0].argmax(axis=1)
    assert "".join(labels[n] for n, before in zip(best, [0, *best], strict=False) if n and n != before) == "मेरा नाम"


def test_the_files_are_small_and_of_built_in_operators():
    assert FILE.stat().st_size <= 1_500_000 and (ROOT / "export/ngrams.npz").stat().st_size <= 1_500_000
    assert f"{FILE.stat().st_size:,} bytes" in FILE.with_suffix(".md").read_text(encoding="utf-8")
    assert "CUSTOM" not in operators_in(FILE.read_bytes())


@pytest.mark.parametrize("text", ["कि", "र्म", "क्षा", "सूर्य", "प्रातः", "काळ", "हँसी"])
def test_syllables_and_signs(reader, text):
    assert reader.read(printed(text)).text == text


def test_a_very_long_line_is_read_whole():
    words = LineModel.open("line-base").words(np.hstack([printed("भारत") for _ in range(70)]))
    assert len(words) == 70 and sum(word.text == "भारत" for word in words) >= 68
    assert np.ptp(np.diff([word.edges[0] for word in words])) < 30


def test_a_latin_word_is_marked_unsure(reader):
    first, *middle, last = reader.read(printed("नया phone लाओ")).words
    assert (first.text, first.unsure, last.text) == ("नया", False, "लाओ")
    assert [(word.text, word.unsure) for word in middle] == [(UNREADABLE, True)]


def test_the_writer_follows_its_seed_and_spells_well():
    first, again, other = (list(generated_samples(40, seed)) for seed in (1, 1, 2))
    assert all(np.array_equal(a.pixels, b.pixels) for a, b in zip(first, again, strict=True))
    assert [each.label for each in first] != [each.label for each in other]
    assert all(is_well_formed(each.label) and len(each.pixels) == 64 for each in first + other)


def test_evaluate_counts_errors_and_its_report_keeps_text_as_text(tmp_path):
    data = write_lines(tmp_path / "lines", ["भारत", "मेरा नाम"])
    (data / "0.gt.txt").write_text("<b>भारत", encoding="utf-8")
    (scored,) = json_lines(cli("evaluate", "line-base", "--data", data, "--report", tmp_path / "r.html", "--json"))
    assert (scored["count"], scored["cer"], scored["wer"]) == (2, 3 / 15, 1 / 3)
    report = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<del>&lt;b&gt;</del>" in report and "<b>" not in report


@pytest.mark.parametrize(("data", "split", "stated"), FIGURES)
def test_a_cards_figure_is_the_files(data, split, stated):
    if data.endswith(".zip"):
        data = Path(os.environ.get("DEVNET_DATA_DIR", ""), data)
        if not data.exists():
            pytest.skip(f"{data.name} is not under DEVNET_DATA_DIR")
    else:
        need_collection(data)
    assert devnet.evaluate("line-base", data, split).cer == pytest.approx(float(stated) / 100, abs=0.003)
