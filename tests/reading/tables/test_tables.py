import csv
import io
import json
import zipfile

import cv2
import numpy as np
import openpyxl
import pytest
from composing import photographed
from generated_pages import REGISTER, SENTENCES, handwritten, ruled_table, stacked, with_margin
from lxml import etree
from support import cli, printed_page, save

import devnet


def grid_of(table):
    grid = [[""] * table.columns for _ in range(table.rows)]
    for cell in table.cells:
        grid[cell.row][cell.column] = cell.text
    return grid


def printed_table(rows, pitch=400):
    texts = ([(70 + pitch * column, text) for column, text in enumerate(row) if text] for row in rows)
    page = printed_page(*texts, width=1300)
    page[45 : 46 + 110 * len(rows) : 110, 40 : 41 + 3 * pitch] = 30
    page[45 : 46 + 110 * len(rows), 40 : 41 + 3 * pitch : pitch] = 30
    return page


def rows_in(file):
    assert file.read_bytes().startswith(b"\xef\xbb\xbf")
    return list(csv.reader(io.StringIO(file.read_text("utf-8-sig"))))


@pytest.mark.parametrize("degrees", [0, 4, -7])
def test_a_photo_of_a_ruled_table(reader, degrees):
    photo = photographed(ruled_table(REGISTER), degrees, np.random.default_rng(0))
    (table,) = reader.read(photo).pages[0].tables
    assert grid_of(table) == REGISTER


def test_a_notebook_with_no_upright_rules(reader):
    page = with_margin(np.full((401, 781), 255, np.uint8), 80)
    page[80:481:80] = 150
    writing = ruled_table(REGISTER)
    writing[80::80] = 255
    writing[:, 80::260] = 255
    (table,) = reader.read(np.minimum(page, writing)).pages[0].tables
    assert grid_of(table) == REGISTER


@pytest.mark.parametrize(("pitch", "is_squared"), [(55, False), (40, False), (34, True)])
def test_a_table_that_is_drawn_over_the_papers_own_lines(reader, pitch, is_squared):
    page = with_margin(ruled_table(REGISTER), 120)
    page = cv2.erode(page, np.ones((2, 2), np.uint8))
    page[::pitch] = np.minimum(page[::pitch], 185)
    if is_squared:
        page[:, ::pitch] = np.minimum(page[:, ::pitch], 185)
    (table,) = reader.read(photographed(page, 3, np.random.default_rng(0))).pages[0].tables
    assert grid_of(table) == REGISTER


def test_thin_lines_within_heavy_ones_are_not_the_papers(reader):
    rows = [HEADER, *FIRST, *SECOND, *FIRST, *SECOND]
    page = printed_table(rows)
    page[page == 30] = 150
    for y in (45, 155, 45 + 110 * len(rows)):
        page[y - 2 : y + 3, 40:1241] = 0
    for x in (40, 440, 1240):
        page[45 : 46 + 110 * len(rows), x - 2 : x + 3] = 0
    (table,) = reader.read(page).pages[0].tables
    assert (table.rows, table.columns) == (9, 3)


def test_two_upright_lines_part_three_columns(reader):
    page = ruled_table(REGISTER)
    page[:, [80, 860]] = 255
    (table,) = reader.read(page).pages[0].tables
    assert grid_of(table) == REGISTER
    assert table.corners[0][1][0] == pytest.approx(340, abs=3)


def test_a_merged_cell_and_a_lone_digit(reader):
    page = printed_table([["कुल योग", "", "रकम"], ["राम", "४", "५०"], ["सीता", "७", "६०"]])
    page[47:154, 440] = 255
    (table,) = reader.read(page).pages[0].tables
    assert [(cell.text, cell.column_span) for cell in table.cells[:2]] == [("कुल योग", 2), ("रकम", 1)]
    assert [row[1] for row in grid_of(table)] == ["", "४", "७"]


@pytest.mark.parametrize("is_squared", [False, True])
def test_prose_on_ruled_paper_is_no_table(tmp_path, is_squared):
    page = with_margin(stacked([handwritten(text, 3, 28) for text in SENTENCES], 20))
    page[::62] = np.minimum(page[::62], 150)
    if is_squared:
        page[:, ::62] = np.minimum(page[:, ::62], 150)
    result = cli("read", save(page, tmp_path / "prose.png"), "--out", tmp_path / "table.csv")
    assert result.returncode == 1 and "no table" in result.stderr and not (tmp_path / "table.csv").exists()


HEADER = ["नाम", "फोन", "रकम"]
FIRST = [["राम", "0555012", "250"], ["सीता", "5550134987", "1200"]]
SECOND = [["मीरा", "", "75"], ["कमल", "0555678", "40"]]


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    folder = tmp_path_factory.mktemp("register")
    save(np.vstack([printed_page("गाँव की सूची", width=1300), printed_table([HEADER, *FIRST])]), folder / "scans/1.png")
    save(printed_table([HEADER, *SECOND]), folder / "scans/2.png")
    assert cli("read", folder / "scans", "--json", "--out", f"{folder}/work/").returncode == 0
    return folder / "work"


def test_pages_go_on_in_one_table_with_its_header_once(work, tmp_path):
    result = cli("read", work, "--out", tmp_path / "table.csv")
    assert rows_in(tmp_path / "table.csv") == [HEADER, *FIRST, *SECOND] and "Left out 1 line" in result.stderr
    assert cli("read", work / "2.json").stdout.splitlines()[1:] == ["मीरा 75", "कमल 0555678 40"]


def test_in_a_workbook_only_what_loses_nothing_is_a_number(work, tmp_path):
    stored = json.loads((work / "1.json").read_bytes())
    next(line for line in stored["pages"][0]["lines"] if line["text"] == "राम")["text"] = "=1+1"
    (work / "mended.txt.json").write_text(json.dumps(stored))
    cli("read", work / "mended.txt.json", "--out", tmp_path / "table.xlsx")
    (work / "mended.txt.json").unlink()
    table, *others = openpyxl.load_workbook(tmp_path / "table.xlsx")
    assert list(table.values)[1:] == [("=1+1", "0555012", 250), ("सीता", "5550134987", 1200)]
    assert table["A2"].data_type == "s"
    assert any("गाँव की सूची" in row for sheet in others for row in sheet.values)


def test_word_and_page_xml_get_real_tables(work, tmp_path):
    cli("read", work / "1.json", "--out", tmp_path / "letter.docx")
    word = etree.XML(zipfile.ZipFile(tmp_path / "letter.docx").read("word/document.xml"))
    assert ["".join(cell.itertext()).strip() for cell in word.iterfind(".//{*}tc")] == [*HEADER, *FIRST[0], *FIRST[1]]
    cli("read", work / "1.json", "--format", "page", "--out", tmp_path / "page.xml")
    (region,) = etree.parse(tmp_path / "page.xml").iterfind(".//{*}TableRegion")
    assert (region.get("rows"), region.get("columns")) == ("3", "3")
    assert devnet.Document.load(work / "1.json").pages[0].tables[0].cells[3].text == "राम"


def test_a_number_that_runs_into_the_next_cell_makes_both_doubtful(reader):
    (table,) = reader.read(printed_table([HEADER, *FIRST], pitch=300)).pages[0].tables
    assert [cell.unsure for cell in table.cells[-3:]] == [False, True, True]
