"""The released line models, through the contract that apps rely on."""

import os
import re
import zipfile
from pathlib import Path

import numpy as np
import pytest
from ai_edge_litert.interpreter import Interpreter
from generated_pages import handwritten, with_margin
from PIL import Image
from support import ROOT, cli, json_lines, need_collection, printed, write_lines

import devnet
from devnet.base.script.fonts import render
from devnet.base.script.spelling import UNREADABLE, is_well_formed
from devnet.data.synthetic.line_source import generated_samples
from devnet.data.synthetic.texts import STRUCK
from devnet.models.lite.joining import operators_in

MOST_BYTES = {"text-base": 4_000_000, "line-base": 1_500_000}
CARDS = {name: (ROOT / f"export/{name}.md").read_text(encoding="utf-8") for name in MOST_BYTES}
FIGURES = [
    (name, *row) for name in CARDS for row in re.findall(r"^\| `(\S+)` \| (\w+) \| ([\d.]+)% \|", CARDS[name], re.M)
]


@pytest.mark.parametrize("name", MOST_BYTES)
@pytest.mark.parametrize("is_inverted", [False, True])
def test_an_app_scales_pads_runs_and_drops_repeats_and_blanks(name, is_inverted):
    file = ROOT / f"export/{name}.tflite"
    interpreter = Interpreter(model_path=str(file))
    interpreter.allocate_tensors()
    (given,), (taken,) = interpreter.get_input_details(), interpreter.get_output_details()
    labels = zipfile.ZipFile(file).read("labels.txt").decode().split("\n")[:-1]
    assert (given["dtype"], given["shape"].tolist()) == (np.uint8, [1, 64, 1024, 1])
    assert (taken["dtype"], taken["shape"].tolist()) == (np.float32, [1, 192, len(labels)])
    line = Image.fromarray(printed("मेरा नाम"))
    pixels = np.full((64, 1024), 255, np.uint8)
    pixels[:, : line.width * 64 // line.height] = line.resize((line.width * 64 // line.height, 64))
    interpreter.set_tensor(given["index"], (~pixels if is_inverted else pixels)[None, ..., None])
    interpreter.invoke()
    best = interpreter.get_tensor(taken["index"])[0].argmax(axis=1)
    assert "".join(labels[n] for n, before in zip(best, [0, *best], strict=False) if n and n != before) == "मेरा नाम"


@pytest.mark.parametrize("name", MOST_BYTES)
def test_a_file_is_small_and_of_built_in_operators(name):
    content = (ROOT / f"export/{name}.tflite").read_bytes()
    assert len(content) <= MOST_BYTES[name] and f"{len(content):,} bytes" in CARDS[name]
    assert "CUSTOM" not in operators_in(content) and any(row[0] == name for row in FIGURES)


@pytest.mark.parametrize("text", ["कि", "र्म", "क्षा", "सूर्य", "प्रातः", "काळ", "हँसी"])
def test_syllables_and_signs(reader, text):
    assert reader.read(printed(text)).text == text


@pytest.mark.parametrize(
    "text",
    [
        "कल office जाना है",
        "नाम / Name",
        "किराया ₹500 दिया",
        "किराया ₹1,25,000 दिया",
        "रु. 500/-",
        "दिनांक 17/10/2023",
        "डॉ. से 10:30 बजे",
        "+91 55501 23467",
        "आकाङ्क्षा दारिद्र्य आह्लाद ॥१४॥",
        "उच्छ्वास तत्त्व",
        "पता: अतः",
        "नाम: पुनः",
        "• पहला काम",
        "उसले गऱ्यो",
    ],
)
def test_what_a_page_really_holds(reader, text):
    assert reader.read(printed(text)).text == text


def test_a_vedic_accent_never_becomes_a_vowel_sign(reader):
    assert (
        reader.read(255 - 255 * render("धियो॒ यो नः॑ प्रचो॒दया॑त्", "Shobhika", 64).astype(np.uint8)).text
        == "धियो यो नः प्रचोदयात्"
    )


def test_a_crossed_out_word_is_unsure(reader):
    first, middle, last = reader.read(with_margin(handwritten(f"नया कलमदान{STRUCK} लाओ", 1))).words
    assert (first.text, first.unsure, middle.text, middle.unsure, last.text) == ("नया", False, UNREADABLE, True, "लाओ")


def test_line_base_marks_a_latin_word_as_unreadable():
    assert devnet.Reader("line-base").read(printed("नया phone लाओ")).text == f"नया {UNREADABLE} लाओ"


def test_the_generator_follows_its_seed_and_spells_well():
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


@pytest.mark.parametrize(("name", "data", "split", "stated"), FIGURES)
def test_a_cards_figure_is_the_files(name, data, split, stated):
    if data.endswith(".zip"):
        data = Path(os.environ.get("DEVNET_DATA_DIR", ""), data)
        if not data.exists():
            pytest.skip(f"{data.name} is not under DEVNET_DATA_DIR")
    else:
        need_collection(data)
    assert devnet.evaluate(name, data, split).cer == pytest.approx(float(stated) / 100, abs=0.003)
