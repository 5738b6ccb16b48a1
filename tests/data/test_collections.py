import io
import subprocess
import zipfile
from collections import Counter

import numpy as np
import pytest
from PIL import Image
from support import DEVNET, ROOT, cli, json_lines, need_collection, written

from devnet.base.errors import DevnetError
from devnet.base.script import fonts
from devnet.base.script.alphabet import CHARACTERS
from devnet.data.collections.catalogue import COLLECTIONS
from devnet.data.selection import select
from devnet.data.source import is_validation
from devnet.data.synthetic.typefaces import packaged_families


def pack(path, names, format="PNG"):
    stream = io.BytesIO()
    Image.fromarray(written("क")).save(stream, format)
    with zipfile.ZipFile(path, "w") as archive:
        for name in names:
            archive.writestr(name, stream.getvalue())


@pytest.fixture
def archives(tmp_path, monkeypatch, empty_cache):
    monkeypatch.setenv("DEVNET_DATA_DIR", str(tmp_path))
    return tmp_path


@pytest.mark.parametrize(
    ("name", "format", "expected"),
    [
        ("dhcd", "PNG", {"top/Train/character_12_thaa/1.png": "ठ", "top/Test/character_17_tha/2.png": "थ"}),
        (
            "dongre",
            "TIFF",
            {f"top/{n}/1.tiff": text for n, text in [(9, "९"), (16, "ऋ"), (53, "स"), (54, "ष"), (59, "त्र")]},
        ),
        ("nhcd", "JPEG", {"top/vowels/7/a.jpg": "ए", "top/consonants/36/a.jpg": "ज्ञ", "top/numerals/0/a.jpg": "०"}),
        ("omniglot", "PNG", {"top/Sanskrit/character33/a.png": "ह", "top/Sanskrit/character42/a.png": "ओ"}),
    ],
)
def test_folders_are_mapped_by_number(archives, name, format, expected):
    if name == "dongre":  # Enough files for some to fall in its held-out tenth.
        expected |= {f"top/23/{number}.tiff": "क" for number in range(40)}
    pack(archives / COLLECTIONS[name].archives[0].file, expected, format)
    assert {f"top/{sample.name}": sample.label for sample in select(name).samples("all")} == expected


def test_a_damaged_archive_is_named(archives):
    (archives / "nhcd.zip").write_bytes(b"not a zip")
    with pytest.raises(DevnetError, match=r"nhcd\.zip is damaged"):
        list(select("nhcd").samples("test"))


def test_two_commands_prepare_one_collection_at_once(archives):
    pack(archives / "omniglot-sanskrit.zip", [f"Sanskrit/character{n % 40 + 1:02}/{n}.png" for n in range(400)])
    command = [*DEVNET, "data", "prepare", "omniglot"]
    both = [subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) for _ in range(2)]
    outputs = [process.communicate(timeout=300) for process in both]
    assert [out for out, _ in outputs] == ["omniglot test: 400 pictures in 40 classes\n"] * 2
    assert sorted(error for _, error in outputs) == ["", "Preparing omniglot (once only)\n"]


@pytest.mark.parametrize(("name", "count", "classes"), [("cmaterdb", 3000, 10), ("omniglot", 840, 42)])
def test_real_collections_are_whole(name, count, classes):
    need_collection(name)
    labels = Counter(sample.label for sample in select(name).samples("all"))
    assert (labels.total(), len(labels)) == (count, classes)


def test_every_collection_is_listed_and_has_a_card():
    listed = [line["name"] for line in json_lines(cli("data", "list", "--json"))]
    assert sorted([*listed, "running-text"]) == sorted(card.stem for card in (ROOT / "datasets").glob("*.md"))


def test_validation_does_not_depend_on_order():
    names, labels = np.array([f"{n}.png" for n in range(3000)]), np.repeat([0, 1, 2], [2000, 997, 3])
    chosen = is_validation(names, labels)
    order = np.random.default_rng(0).permutation(3000)
    assert set(names[order][is_validation(names[order], labels[order])]) == set(names[chosen])
    assert np.bincount(labels, chosen).tolist() == [100, 99, 0]


def test_synthetic_writing_follows_its_seed():
    for text in CHARACTERS:
        assert np.array_equal(written(text, 1), written(text, 1))
        assert not np.array_equal(written(text, 1), written(text, 2))
        assert 0.005 < np.mean(written(text, 1) < 160) < 0.6


@pytest.mark.parametrize("font", fonts.FONTS)
def test_no_latin_digit_passes_for_a_devanagari_one(font):
    (typeface,) = next(family for family in packaged_families() if family[0].devanagari == font)

    def shape(text):
        picture = Image.fromarray(fonts.render(text, typeface.font_for(text), 96))
        return np.asarray(picture.crop(picture.getbbox()).convert("L").resize((16, 16))).ravel()

    assert np.corrcoef(shape("७"), shape("7"))[0, 1] < 0.8


def test_show_draws_a_row_for_each_class(letters, tmp_path):
    assert cli("data", "show", f"{letters}:letters", "--out", tmp_path / "three.png").returncode == 0
    assert cli("data", "show", letters, "--out", tmp_path / "five.png").returncode == 0
    assert Image.open(tmp_path / "five.png").height - Image.open(tmp_path / "three.png").height == 2 * 55
