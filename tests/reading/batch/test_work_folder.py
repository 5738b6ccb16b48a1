"""A person's word is final: it is kept, goes into every output, is found, and teaches the model."""

import json
import shutil
import zipfile

import numpy as np
import pypdfium2
import pytest
from support import cli, json_lines, lines_in, printed_page, save, set_line

from devnet.base.script.matching import matcher_for
from devnet.data.selection import select

LINES = ["मीरा का घर", "आज का दिन", "भारत एक बड़ा देश"]
CHECKED = "आज का पहर"
TYPED = "भारत एक बड़ा"


@pytest.fixture
def work(tmp_path):
    save(printed_page(*LINES), tmp_path / "job/scans/a.png")
    save(printed_page("नया नाम"), tmp_path / "job/scans/b.png")
    folder = tmp_path / "job/work"
    assert cli("read", tmp_path / "job/scans", "--out", f"{folder}/", "--json").returncode == 0
    misread = lines_in(folder / "a.json")[0]["words"][0] | {"text": "गलत"}
    set_line(folder / "a.json", 0, text="गलत", words=[misread])
    set_line(folder / "a.json", 1, text=CHECKED, checked=True)
    set_line(folder / "a.json", 2, text=TYPED, edited=True)
    return folder


def texts_in(result):
    return [line["text"] for line in lines_in(result)]


def test_reading_again_changes_only_what_no_person_has_touched(work):
    outline = lines_in(work / "a.json")[1]["outline"]
    assert cli("read", work, "--again", "--model", "line-base", "--out", f"{work}/").returncode == 0
    assert texts_in(work / "a.json") == [LINES[0], CHECKED, TYPED]
    assert lines_in(work / "a.json")[1]["outline"] == outline
    assert sorted(path.name for path in work.iterdir()) == ["a.json", "b.json"]


def test_the_scans_are_read_into_the_same_folder_with_nothing_moved_aside(work):
    scans = work.with_name("scans")
    save(np.minimum(printed_page(*LINES), 240), scans / "a.png")
    save(printed_page("घर"), scans / "c.png")
    assert cli("read", scans, "--json", "--out", f"{work}/").returncode == 0
    assert texts_in(work / "a.json") == [LINES[0], CHECKED, TYPED]
    assert sorted(path.name for path in work.iterdir()) == ["a.json", "b.json", "c.json"]


def test_another_picture_under_the_same_name_is_noticed_and_the_corrections_are_kept(work, tmp_path):
    save(printed_page("सूर्य", "पानी", "रोटी"), work.with_name("scans") / "a.png")
    assert "has changed" in cli("read", work / "a.json", "--out", tmp_path / "book.pdf").stderr
    cli("read", work.with_name("scans"), "--json", "--out", f"{work}/")
    assert texts_in(work / "a.json") == ["सूर्य", "पानी", "रोटी"]
    assert texts_in(work / "a.json.kept")[1] == CHECKED


def test_every_format_has_the_corrections_after_the_folders_have_moved(work, tmp_path):
    work = shutil.move(work.parent, tmp_path / "elsewhere") / "work"
    for name in ("book.pdf", "book.docx", "book.html", "book.txt", "book.hocr"):
        assert cli("read", work, "--out", tmp_path / name).returncode == 0
    assert "पहर" in pypdfium2.PdfDocument(tmp_path / "book.pdf")[0].get_textpage().get_text_range()
    word = zipfile.ZipFile(tmp_path / "book.docx").read("word/document.xml").decode()
    assert "पहर" in word and word.count('w:val="Heading1"') == 2
    assert all("पहर" in (tmp_path / name).read_text("utf-8") for name in ("book.html", "book.txt", "book.hocr"))
    cli("read", work, "--romanize", "iast", "--out", tmp_path / "latin.docx")
    assert "pahara" in zipfile.ZipFile(tmp_path / "latin.docx").read("word/document.xml").decode()


@pytest.mark.parametrize("format", ["page", "alto"])
def test_text_that_was_corrected_in_xml_stays_unless_it_is_read_again(work, tmp_path, format):
    cli("read", work / "a.json", "--format", format, "--out", tmp_path / "xml/a.xml")
    assert cli("read", tmp_path / "xml/a.xml").stdout.splitlines() == ["गलत", CHECKED, TYPED]
    assert cli("read", tmp_path / "xml/a.xml", "--again").stdout.splitlines() == LINES


def test_training_takes_only_checked_lines_that_can_be_read(work):
    set_line(work / "b.json", 0, text="नया \ufffd", checked=True)
    selection = select(work, has_classes=False)
    assert [sample.label for sample in selection.samples("all")] == [CHECKED]
    assert "2 line(s)" in "\n".join(selection.source.description())


def test_a_transcript_of_a_whole_page_is_aligned_and_a_line_that_fits_none_is_named(tmp_path):
    save(printed_page(*LINES), tmp_path / "leaf.png")
    (tmp_path / "leaf.txt").write_text("\r\n".join([LINES[0], "यह पंक्ति छूट गई थी", *LINES[1:]]), encoding="utf-8-sig")
    selection = select(tmp_path, has_classes=False)
    assert [sample.label for sample in selection.samples("all")] == LINES
    result = cli("data", "prepare", tmp_path, "--lines")
    assert "leaf.txt, line 2" in result.stdout + result.stderr


def test_find_goes_by_sound_and_by_the_other_readings_of_unchecked_lines(work):
    (found,) = json_lines(cli("find", "pahar", work, "--json"))
    assert (found["page"], found["line"], found["text"]) == (1, 2, CHECKED) and "a.png" in json.dumps(found)
    words = lines_in(work / "b.json")[0]["words"]
    words[1]["alternatives"] = [{"text": "मीरा", "confidence": 0.1}]
    set_line(work / "b.json", 0, words=words)
    assert "नया नाम" in cli("find", "Meera", work).stdout
    set_line(work / "b.json", 0, checked=True)
    assert cli("find", "मीरा", work / "b.json").returncode == 1


@pytest.mark.parametrize(
    ("query", "word", "other"),
    [("Meera", "मीरा", "मीना"), ("Lakshmi", "लक्ष्मी", "लक्ष्मण"), ("rampur", "रामपुर", "रायपुर"), ("गाँव", "गाँव,", "गाय")],
)
def test_what_a_query_matches(query, word, other):
    assert matcher_for(query)(word) and not matcher_for(query)(other)
