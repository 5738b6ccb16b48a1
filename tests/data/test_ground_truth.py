"""PAGE, ALTO and workbooks, as other tools write them."""

import zipfile

import numpy as np
import openpyxl
import pytest
from support import cli, printed_page, save

import devnet
from devnet.data.selection import select
from devnet.reading.lines.model import LineModel
from devnet.reading.stages.line_reader import Options

LINES = ["मेरा नाम राम था", "आज का दिन"]
OUTLINES = ["30,60 600,60 600,150 30,150", "30,170 600,170 600,260 30,260"]
BASELINES = ["40,122 590,122", "40,232 590,232"]


@pytest.fixture
def folder(tmp_path):
    save(printed_page(*LINES), tmp_path / "leaf.png")
    return tmp_path


def write(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def page_xml(texts=LINES, baselines=BASELINES, order=""):
    equivalents = [each if "<" in each else f"<TextEquiv><Unicode>{each}</Unicode></TextEquiv>" for each in texts]
    regions = (
        f'<TextRegion id="r{n}"><TextLine><Coords points="{outline}"/><Baseline points="{baseline}"/>'
        f"{text}</TextLine></TextRegion>"
        for n, (outline, baseline, text) in enumerate(zip(OUTLINES, baselines, equivalents, strict=True))
    )
    page = '<Page imageFilename="leaf.png" imageWidth="900" imageHeight="330">'
    return f"<PcGts>{page}{order}{''.join(regions)}</Page></PcGts>"


def alto_without_a_name():
    lines = (
        f'<TextLine HPOS="30" VPOS="{y}" WIDTH="570" HEIGHT="90"><String CONTENT="{text}"/></TextLine>'
        for y, text in zip((60, 170), LINES, strict=True)
    )
    return (
        f'<alto><Layout><Page WIDTH="900" HEIGHT="330"><TextBlock>{"".join(lines)}</TextBlock></Page></Layout></alto>'
    )


def samples_in(path):
    return list(select(path, has_classes=False).samples("all"))


def labels_in(path):
    return [each.label for each in samples_in(path)]


def test_transkribus_alto_finds_its_picture_in_the_folder_above(folder):
    file = write(folder / "alto/leaf.xml", alto_without_a_name())
    assert labels_in(folder) == labels_in(file) == labels_in(file.parent) == LINES


def test_a_page_that_is_exported_twice_counts_once(folder):
    write(folder / "alto/leaf.xml", alto_without_a_name())
    write(folder / "page/leaf.xml", page_xml())
    assert labels_in(folder) == LINES
    assert "left out alto/leaf.xml: page/leaf.xml describes" in "".join(select(folder, False).source.description())


def test_a_baseline_from_right_to_left_gives_an_upright_line(folder):
    file = write(folder / "leaf.xml", page_xml(baselines=[" ".join(each.split()[::-1]) for each in BASELINES]))
    model = LineModel.open("text-base")
    assert [" ".join(word.text for word in model.words(each.pixels, Options())) for each in samples_in(folder)] == LINES
    assert cli("read", file).stdout.splitlines() == LINES


def test_a_page_that_really_is_upside_down_comes_back_upright(tmp_path):
    picture = save(np.rot90(printed_page(*LINES), 2), tmp_path / "leaf.png")
    cli("read", picture, "--format", "page", "--out", tmp_path / "leaf.xml")
    assert cli("read", tmp_path / "leaf.xml").stdout.splitlines() == LINES


def test_the_reading_with_the_lowest_index_counts(folder):
    both = (
        '<TextEquiv index="10"><Unicode>गलत</Unicode></TextEquiv><TextEquiv index="2"><Unicode>{}</Unicode></TextEquiv>'
    )
    write(folder / "leaf.xml", page_xml(list(map(both.format, LINES))))
    assert labels_in(folder) == LINES


def test_an_illegible_line_is_left_out_and_named_but_a_set_of_them_is_refused(folder, capsys):
    write(folder / "leaf.xml", page_xml([LINES[0], "???"]))
    assert labels_in(folder) == LINES[:1] and "the line '???'" in capsys.readouterr().err
    write(folder / "leaf.xml", page_xml(["???? ???", "?? ?? ???"]))
    with pytest.raises(devnet.DevnetError, match="lost in saving"):
        labels_in(folder)


def test_read_follows_the_marked_lines_and_their_order_on_a_scaled_picture(folder):
    order = '<ReadingOrder><OrderedGroup><RegionRefIndexed index="1" regionRef="r0"/><RegionRefIndexed index="0" regionRef="r1"/></OrderedGroup></ReadingOrder>'  # noqa: E501
    save(printed_page(*LINES).repeat(2, axis=0).repeat(2, axis=1), folder / "leaf.png")
    assert cli("read", write(folder / "leaf.xml", page_xml(["", ""], order=order))).stdout.splitlines() == LINES[::-1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("<html/>", "neither PAGE nor ALTO"),
        ("<alto><Page", "unclosed token"),
        (page_xml().replace("leaf.png", "gone.png"), "gone.png"),
    ],
)
def test_read_names_what_is_wrong_with_an_xml_file(tmp_path, text, cause):
    result = cli("read", write(tmp_path / "other.xml", text))
    assert result.returncode == 1 and "other.xml" in result.stderr and cause in result.stderr


def test_of_a_workbook_the_sheet_with_the_labels_is_used_and_the_other_is_named(folder):
    book = openpyxl.Workbook()
    book.active.title = "Read me"
    book.active.append(["Exported yesterday"])
    book.create_sheet("Labels").append(["leaf.png", "घर"])
    book.save(folder / "labels.xlsx")
    assert labels_in(folder / "labels.xlsx") == labels_in(folder) == ["घर"]
    assert "the sheet 'Read me'" in "".join(select(folder, False).source.description())


def test_transcripts_whose_endings_are_in_capitals(tmp_path):
    save(printed_page(LINES[0]), tmp_path / "1.PNG")
    (tmp_path / "1.GT.TXT").write_text(LINES[0], encoding="utf-8")
    assert labels_in(tmp_path) == LINES[:1]


def test_a_damaged_zip_is_named(tmp_path):
    with zipfile.ZipFile(tmp_path / "lines.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("1.gt.txt", LINES[0] * 50)
        archive.write(save(printed_page(LINES[0]), tmp_path / "1.png"), "1.png")
    content = bytearray((tmp_path / "lines.zip").read_bytes())
    content[40:60] = b"\xff" * 20
    (tmp_path / "lines.zip").write_bytes(content)
    result = cli("data", "prepare", tmp_path / "lines.zip")
    assert result.returncode == 1 and "lines.zip" in result.stderr
