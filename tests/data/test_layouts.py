"""Each way to file a data set is read rightly, or refused with the way to choose."""

import csv
import io
import json
import struct
import tarfile
import tempfile
import unicodedata
import zipfile
import zlib
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import cli

from devnet.base.errors import DevnetError
from devnet.base.script.alphabet import label_of
from devnet.base.script.spelling import clean_text
from devnet.data.selection import select
from devnet.reading.pictures.drawing import png_bytes

PNG = png_bytes(np.eye(8, dtype=np.uint8) * 255)
PICTURES = "img/1.png img/2.png img/3.png"


def filed(root, pictures, **others):
    """`others` are named with two underscores for a dot."""
    for name, content in [*((name, PNG) for name in pictures.split()), *others.items()]:
        (path := root / name.replace("__", ".")).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return root


def read(source, has_classes=True):
    opened = select(source, has_classes).source
    return " ".join(f"{split}:{each.label}" for split in opened.splits for each in opened.read(split, []))


@pytest.mark.parametrize(
    ("pictures", "expected"),
    [
        ("writer1/अ/1.png writer1/इ/1.png writer2/अ/1.png", "train:अ train:इ train:अ"),
        ("राम/अ/1.png सीता/इ/1.png", "train:अ train:इ"),
        ("अ/writer1/1.png अ/writer2/1.png इ/writer1/1.png", "train:अ train:अ train:इ"),
        ("ka/anna/1.png kha/anna/1.png kha/bo/1.png", "train:ka train:kha train:kha"),
        ("circle/images/1.png square/images/1.png", "train:circle train:square"),
        ("w1/0/1.png w1/1/1.png w2/0/1.png", "train:0 train:1 train:0"),
        ("TrainSet/x/अ/1.png test_set/x/इ/1.png", "train:अ test:इ"),
        ("अ/train/1.png अ/test/1.png", "train:अ test:अ"),
        ("data/अ/1.png data/more/day2/इ/1.png data/इ/1.png docs/preview.png", "train:इ train:अ train:इ"),
    ],
)
def test_class_folders_at_any_depth(tmp_path, pictures, expected):
    assert read(filed(tmp_path, pictures)) == expected


def test_numbered_folders_in_groups_are_ambiguous(tmp_path):
    filed(tmp_path, "vowels/1/a.png vowels/2/a.png consonants/1/a.png")
    with pytest.raises(DevnetError, match=r"consonants/1 and vowels/1.*:level=path"):
        select(tmp_path)
    assert read(f"{tmp_path}:level=path") == "train:consonants/1 train:vowels/1 train:vowels/2"
    assert read(f"{tmp_path}:level=2") == "train:consonants train:vowels train:vowels"


@pytest.mark.parametrize(
    "tables",
    [
        {"a__csv": "img/1.png,अ\nimg/2.png,इ\nimg/3.png,अ"},
        {"a__csv": "id,scan,label,glyph\n1,1.png,0,अ\n2,2.png,1,इ\n3,3.png,0,अ"},
        {"a__csv": "image,writer,label\n1,राम,अ\n2,राम,इ\n3,सीता,अ"},
        {"a__tsv": "C:\\me\\img\\1.png\tअ\u200b\nC:\\me\\img\\2.png\tइ\nC:\\me\\img\\3.png\tअ"},
        {"gt__txt": "img/1.png अ\nimg/2.png इ\nimg/3.png अ", "README__txt": "See img/1.png"},
        {"a__txt": "path\tlabel\r\nimg/1.png\tअ\r\nimg/2.png\tइ\r\nimg/3.png\tअ".encode("utf-16")},
        {"img/1__gt__txt": "अ\n", "img/2__gt__txt": "\ufeffइ", "img/3__gt__txt": "अ"},
        {"a__json": json.dumps({"1.png": "अ", "2.png": "इ", "3.png": "अ"})},
        {"a__tsv": 'img/1.png\t"अ\n"\nimg/2.png\t"\n\nइ"\nimg/3.png\tअ'},
    ],
    ids=range(9),
)
def test_a_table_in_a_folder_is_used(tmp_path, tables):
    assert read(filed(tmp_path, PICTURES, **tables)) == "train:अ train:इ train:अ"


def test_tables_give_the_splits_by_their_names_or_folders(tmp_path):
    filed(tmp_path / "a", PICTURES, train__csv="path,label\nimg/1.png,अ", test__csv="path,label\nimg/2.png,इ")
    rows = {
        f"{split}/metadata__jsonl": json.dumps({"file_name": "1.png", "text": split[:2]}) for split in ("train", "test")
    }
    filed(tmp_path / "b", "train/1.png test/1.png", **rows)
    assert (read(tmp_path / "a"), read(tmp_path / "b", has_classes=False)) == ("train:अ test:इ", "train:tr test:te")
    assert "left out img/3.png: it has no label" in "".join(select(tmp_path / "a").source.description())


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"a__csv": "path,label\nimg/1.png,?\nimg/2.png,?"}, "lost in saving"),
        ({"a__csv": "path,label\nimg/1.png," + "क".encode().decode("cp1252")}, "lost in saving"),
        ({"a__csv": 'path,label,note\nimg/1.png,अ,"faint\nimg/2.png,इ,'}, "line 2: a quotation mark"),
        ({"a__csv": "path,label\nimg/1.png,अ, इ\nimg/2.png,इ"}, "line 2 has more cells"),
        ({"a__csv": "path,x,y\nimg/1.png,अ,क\nimg/2.png,इ,क"}, ":label=x or :label=y"),
        ({"a__csv": "number,name\n7,ka"}, "add :folders"),
        ({"a__csv": "img/1.png,अ", "b__csv": "img/1.png,इ"}, "both 'अ' and 'इ'"),
        ({"a__csv": "img/1.png,अ", "img/1__gt__txt": "इ"}, ":table for .* or :transcripts"),
        ({"a__xlsx": b"PK\3\4"}, r"cannot read .*a\.xlsx"),
    ],
    ids=range(9),
)
def test_a_table_in_a_folder_is_refused_and_never_ignored(tmp_path, tables, message):
    with pytest.raises(DevnetError, match=message):
        select(filed(tmp_path, PICTURES, **tables))


def test_a_tar_and_a_zips_unicode_path_fields(tmp_path):
    with tarfile.open(tmp_path / "a.tgz", "w:gz") as archive:
        archive.add(filed(tmp_path / "set", "अ/1.png इ/1.png"), "set")
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for number, label in enumerate("अइ"):
            member = zipfile.ZipInfo(f"_/{number}.png")
            field = struct.pack("<BI", 1, zlib.crc32(member.filename.encode())) + f"{label}/{number}.png".encode()
            member.extra = struct.pack("<HH", 0x7075, len(field)) + field
            archive.writestr(member, PNG)
    assert read(tmp_path / "a.tgz") == read(tmp_path / "a.zip") == "train:अ train:इ"


def test_latin_numerals_beside_a_model_that_knows_devanagari_ones_are_ambiguous(tmp_path):
    data = filed(tmp_path / "data", "0/a.png 1/a.png")
    result = cli("train", "cnn", "--from", "alphabet-base", "--data", data, "--out", tmp_path / "run")
    assert result.returncode == 2 and ":numerals=devanagari" in result.stderr and "2 classes: 0 1" in result.stderr
    assert read(f"{data}:numerals=devanagari") == "train:० train:१"


def save_table(folder, form, rows):
    if form == "xlsx":
        book = openpyxl.Workbook()
        for row in [("file", "text"), *rows]:
            book.active.append(row)
        book.save(folder / "a.xlsx")
    elif form == "jsonl":
        (folder / "a.jsonl").write_text("\n".join(json.dumps({"file_name": path, "text": text}) for path, text in rows))
    elif form == " ":
        (folder / "gt.txt").write_text("\n".join(map(" ".join, rows)), encoding="utf-8")
    else:
        csv.writer(stream := io.StringIO(), delimiter=form).writerows([("file", "text"), *rows])
        (folder / "a.csv").write_text(stream.getvalue(), encoding="utf-16" if form == "\t" else "utf-8-sig", newline="")


TEXTS = st.text("कखािं् ,;\"'-1।", max_size=8).map(lambda text: clean_text(f"क{text}"))


@given(st.lists(TEXTS, min_size=1, max_size=5), st.sampled_from([",", ";", "\t", " ", "xlsx", "jsonl"]))
def test_a_set_in_any_form_reads_back_whole(texts, form):
    with tempfile.TemporaryDirectory() as name:
        rows = [(f"img/{number}.png", text) for number, text in enumerate(texts)]
        save_table(filed(Path(name), " ".join(path for path, _ in rows)), form, rows)
        assert [each.label for each in select(name, has_classes=False).samples("all")] == texts


PIECES = [
    b"img/1.png",
    b"2",
    "क".encode(),
    b"label",
    b"split",
    b"\xff\xfe",
    *(bytes([each]) for each in b'\n\r\t\0 ,;"{}[]:?'),
]


@given(
    st.binary(max_size=40) | st.lists(st.sampled_from(PIECES)).map(b"".join),
    st.sampled_from(["csv", "txt", "jsonl", "json", "xlsx", "xml"]),
)
def test_any_bytes_give_a_result_or_an_error_for_users(content, suffix):
    with tempfile.TemporaryDirectory() as name:
        table = filed(Path(name), PICTURES, **{f"labels__{suffix}": content}) / f"labels.{suffix}"
        try:
            assert all(each.label for each in select(table).samples("all"))
        except DevnetError as error:
            assert "labels" in str(error)


@given(st.text() | st.text("अाेैॅंर्क़\u200b\u200d\ufeff\ufe0f \n"))
def test_a_cleaned_label_is_nfc_with_nothing_invisible_and_stays_so(text):
    label = label_of(text)
    assert unicodedata.is_normalized("NFC", label) and label_of(label) == label
    assert not any(unicodedata.category(each) in ("Cf", "Cc") for each in label)
