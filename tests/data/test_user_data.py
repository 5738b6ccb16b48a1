import os
import shutil
import struct
import zipfile

import numpy as np
import pytest
from PIL import Image
from support import cli, write_folder, written

from devnet.base.errors import DevnetError
from devnet.data import source
from devnet.data.selection import select
from devnet.models.runs.recipe import Recipe
from devnet.training.characters.corpus import CharacterCorpus
from devnet.training.characters.glyphs import glyphs_of


def labels_in(path, split="all"):
    return sorted(sample.label for sample in select(path).samples(split))


def zipped(folder, path, rename=str):
    with zipfile.ZipFile(path, "w") as archive:
        for file in filter(os.path.isfile, folder.rglob("*")):
            archive.writestr(rename(file.relative_to(folder).as_posix()), file.read_bytes())
    return path


@pytest.fixture
def folder(tmp_path):
    root = tmp_path / "my data"
    write_folder(root / "set/Train", "कख", each=2)
    write_folder(root / "set/TEST", "क", each=1)
    (root / "set/Train/ख").rename(root / "set/Train/character_2_kha")
    for clutter in (".DS_Store", "set/Train/क/Thumbs.db", "set/Train/क/._0.png", "__MACOSX/set/x.png", "README.txt"):
        (root / clutter).parent.mkdir(parents=True, exist_ok=True)
        (root / clutter).write_bytes(b"clutter")
    return root


@pytest.mark.parametrize("rename", [None, str, lambda name: name.replace("/", "\\")])
def test_a_folder_and_its_zip_read_alike(folder, tmp_path, rename, capsys):
    path = zipped(folder, tmp_path / "data.zip", rename) if rename else folder
    assert (labels_in(path, "train"), labels_in(path, "test")) == (list("ककखख"), ["क"])
    assert capsys.readouterr().err == ""


def test_a_zip_from_macos_has_unflagged_utf8_names(tmp_path):
    path = zipped(write_folder(tmp_path / "data", "क", each=1), tmp_path / "a.zip", lambda name: "XYZ/0.png")
    path.write_bytes(path.read_bytes().replace(b"XYZ", "क".encode()))
    assert labels_in(path) == ["क"]


def test_nothing_in_a_zip_is_written_anywhere(tmp_path):
    data = write_folder(tmp_path / "data", "क", each=1)
    (tmp_path / "a/b").mkdir(parents=True)
    with zipfile.ZipFile(tmp_path / "a/b/data.zip", "w") as archive:
        for name in ("क/0.png", "../escaped.png", "../../क/escaped.png"):
            archive.writestr(name, (data / "क/0.png").read_bytes())
    assert glyphs_of(select(tmp_path / "a/b/data.zip").source, "train").labels == ["क"]
    assert not list(tmp_path.rglob("escaped.png"))


def test_limits_are_refused_before_any_picture_is_read(folder, tmp_path):
    content = bytearray(zipped(folder, tmp_path / "a.zip").read_bytes())
    struct.pack_into("<I", content, content.index(b"PK\1\2") + 24, 4 * 10**9)
    (tmp_path / "a.zip").write_bytes(content)
    with pytest.raises(DevnetError, match=r"unpacks to 4\.0 GB"):
        select(tmp_path / "a.zip")
    (tmp_path / "many.csv").write_text(
        "path,label\n" + "".join(f"x{n}.png,{n}\n" for n in range(source.MAX_CLASSES + 1))
    )
    with pytest.raises(DevnetError, match="10,001 classes"):
        select(tmp_path / "many.csv")


def test_broken_pictures_are_counted_and_named(folder):
    (folder / "set/Train/क/cut.png").write_bytes((folder / "set/Train/क/0.png").read_bytes()[:60])
    shutil.copy(folder / "set/Train/क/0.png", folder / "set/Train/stray.png")
    result = cli("data", "prepare", folder)
    assert "train: 4 pictures in 2 classes" in result.stdout and "2 cannot be read" in result.stdout
    assert "क/cut.png" in result.stderr and "stray.png: not in a class's folder" in result.stderr


def test_a_changed_folder_is_never_stale(folder):
    def glyphs():
        return glyphs_of(select(folder).source, "test")

    picture = folder / "set/TEST/क/0.bmp"
    Image.fromarray(written("क")).save(picture)
    before, stamp = glyphs(), picture.stat()
    Image.fromarray(written("ह")).save(picture)
    os.utime(picture, ns=(stamp.st_atime_ns, stamp.st_mtime_ns))  # The same size and time, as `cp -p` leaves.
    assert not np.array_equal(glyphs().pixels, before.pixels)
    picture.parent.rename(picture.parent.with_name("ग"))
    assert glyphs().labels == ["ग", "ग"]


def test_sources_merge_by_character(folder, tmp_path):
    other = write_folder(tmp_path / "other", "खगघ", each=1)
    (other / "ग").rename(other / "\u0928\u093c")
    (other / "घ").rename(other / "\u0929")
    corpus = CharacterCorpus(Recipe("cnn", data=[str(folder), str(other)]))
    assert corpus.labels == ("क", "ख", "\u0929")
    assert np.bincount(corpus.train.classes).tolist() == [2, 3, 2]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("path,label\nक/0.png,क\nख/0.png,ख\n", "utf-8"),
        ("File Name;LABEL\r\nक\\0.png;क\r\n;\r\n\r\nख\\0.png ; ख \r\n", "utf-8-sig"),
        ("My letters, 2026\n\nLabel\tnote\tImage\nक\ta, b\tक/0.png\nख\t\tख/0.png", "utf-16"),
        ("file\ttext\rक/0.png\tक\rख/0.png\tcharacter_2_kha\r", "utf-16-be"),
        ('sep=;\n"path";"class"\n"./क/0.png";"क"\n"ख/0.png";"ख"\n', "utf-8"),
    ],
)
def test_tables_as_spreadsheets_save_them(tmp_path, text, encoding, capsys):
    write_folder(tmp_path, "कख", each=1)
    (tmp_path / "list.csv").write_bytes(text.encode(encoding))
    assert labels_in(tmp_path / "list.csv") == ["क", "ख"]
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"a,b\n1,2", "no column that names pictures"),
        (b"path,label\na.png,\xe9", "CSV UTF-8"),
        (b"path,label\na.png,???", "lost in saving"),
    ],
)
def test_a_table_that_cannot_be_read_says_why(tmp_path, content, message):
    (tmp_path / "list.csv").write_bytes(content)
    with pytest.raises(DevnetError, match=f"list.csv.*{message}"):
        select(tmp_path / "list.csv")


def test_folders_that_are_not_classes_never_become_labels(tmp_path):
    write_folder(tmp_path, "कख", each=1)
    (tmp_path / "क").rename(tmp_path / "train")
    (tmp_path / "ख").rename(tmp_path / "test")
    with pytest.raises(DevnetError, match="no labelled pictures"):
        select(tmp_path)
    (tmp_path / "labels.csv").write_text("path,label\ntrain/0.png,क\ntest/0.png,ख\n", encoding="utf-8")
    assert labels_in(tmp_path) == ["क", "ख"]


def test_the_kaggle_form_of_dhcd(tmp_path, capsys):
    pixels = np.arange(1024) % 251
    header = ",".join([*(f"pixel_{n:04}" for n in range(1024)), "character"])
    rows = [",".join([*map(str, pixels), name]) for name in ("character_01_ka", "digit_9")]
    (tmp_path / "data.csv").write_text("\n".join([header, *rows, "x" + rows[0], rows[0][10:]]))
    for path in (tmp_path / "data.csv", zipped(tmp_path, tmp_path.parent / "kaggle.zip")):
        samples = list(select(path).samples("all"))
        assert [each.label for each in samples] == ["क", "९"]
        assert np.array_equal(samples[0].pixels.ravel(), pixels)
        assert "skipped 2" in capsys.readouterr().err
