import io
import struct
import subprocess
import sys
import zlib

import cv2
import numpy as np
import pytest
from PIL import Image
from support import cli, written

from devnet import DevnetError, Recognizer
from devnet.data.synthetic.scenes.conditions import CONDITIONS, picture_under
from devnet.measure.characters.robustness import FORMATS, robustness
from devnet.reading.characters.model import CharacterModel
from devnet.reading.pictures.decoding import decode
from devnet.training.characters.generated import SyntheticSamples

GREY = cv2.resize(written("क", 1), (120, 150), interpolation=cv2.INTER_CUBIC)


@pytest.fixture(scope="module")
def recognizer():
    return Recognizer()


@pytest.mark.parametrize("format", FORMATS)
def test_a_format_is_known_by_content_and_gives_the_same_picture(recognizer, format, tmp_path):
    path = tmp_path / "मेरा अक्षर.txt"
    path.write_bytes(FORMATS[format](GREY))
    assert abs(np.corrcoef(decode(path).ravel(), GREY.ravel())[0, 1]) > 0.9
    assert recognizer.predict(path).text == "क"


@pytest.mark.parametrize("format", ["JPEG", "PNG", "TIFF", "WEBP"])
@pytest.mark.parametrize(
    ("tag", "stored"), [(3, np.rot90(GREY, 2)), (6, np.rot90(GREY)), (8, np.rot90(GREY, -1)), (2, GREY[:, ::-1])]
)
def test_orientation_tags_are_obeyed_once(format, tag, stored):
    exif, stream = Image.Exif(), io.BytesIO()
    exif[0x0112] = tag
    Image.fromarray(stored).save(stream, format, exif=exif)
    assert np.abs(decode(stream.getvalue()).astype(int) - GREY).mean() < 3


def card_with_clear_corners():
    alpha = np.full_like(GREY, 255)
    alpha[:9, :9] = alpha[-9:, -9:] = 0
    return np.dstack([GREY * (alpha > 0), alpha]).astype(np.uint8)


@pytest.mark.parametrize(
    "picture",
    [
        Image.fromarray(GREY).convert("RGB"),
        GREY[..., None],
        GREY / 255,
        GREY.astype(np.float32),
        GREY / 127.5 - 1,
        GREY.astype(np.int64),
        GREY.astype(np.uint16) * 16,
        GREY < 128,
        (GREY < 128).astype(np.uint8),
        np.dstack([np.full_like(GREY, 255), np.full_like(GREY, 230), GREY]),
        np.dstack([*[np.zeros_like(GREY)] * 3, 255 - GREY]),
        card_with_clear_corners(),
    ],
)
def test_images_and_arrays_of_any_kind(recognizer, picture):
    assert recognizer.predict(picture).text == "क"


@pytest.mark.parametrize(
    ("picture", "cause"),
    [
        (np.zeros((0, 5)), "no pixels"),
        (np.zeros((3, 9, 9)), "shaped"),
        (np.full((9, 9), np.nan), "not finite"),
        (b"", "empty"),
        (b"%PDF-1.4", "it is a PDF"),
        (None, "expected a path"),
    ],
)
def test_what_is_no_picture_is_refused(recognizer, picture, cause):
    with pytest.raises(DevnetError, match=cause):
        recognizer.predict(picture)


def test_damage_anywhere_in_a_file_is_an_error_or_a_picture():
    random, refused = np.random.default_rng(0), 0
    for save in FORMATS.values():
        content = np.frombuffer(save(GREY), np.uint8)
        for _ in range(12):
            damaged = content[: random.integers(len(content) // 2, len(content) + 1)].copy()
            damaged[random.integers(len(damaged), size=3)] = 255
            try:
                assert decode(damaged.tobytes()).dtype == np.uint8
            except DevnetError:
                refused += 1
    assert refused > 50


@pytest.mark.parametrize("shape", [(1, 1), (1, 900), (900, 2), (200, 200), (3000, 4000)])
@pytest.mark.parametrize("fill", [(0, 0, 0, 0), (255, 255, 255, 255), (90, 90, 90, 255)])
def test_an_empty_canvas_has_no_ink(recognizer, shape, fill):
    prediction = recognizer.predict(Image.new("RGBA", shape, fill))
    assert (prediction.text, prediction.candidates) == (None, ())


def test_a_scribble_is_unsure_and_a_letter_is_not(recognizer):
    points = np.random.default_rng(1).integers(10, 110, (30, 2)).astype(np.int32)
    assert recognizer.predict(cv2.polylines(np.full((120, 120), 255, np.uint8), [points], False, 0, 2)).unsure
    assert not recognizer.predict(GREY).unsure
    assert recognizer.predict(GREY, only="digits").unsure


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory as Linux does")
@pytest.mark.parametrize("side", [14_200, 60_000])
def test_a_huge_picture_is_refused_from_its_header(tmp_path, side):
    header = b"IHDR" + struct.pack(">IIBBBBB", side, side, 8, 6, 0, 0, 0)
    chunks = [
        struct.pack(">I", len(each) - 4) + each + struct.pack(">I", zlib.crc32(each)) for each in (header, b"IDAT")
    ]
    (tmp_path / "huge.png").write_bytes(b"\x89PNG\r\n\x1a\n" + b"".join(chunks))
    command = 'ulimit -d 500000; exec "$0" -m devnet predict "$1"'
    result = subprocess.run(
        ["sh", "-c", command, sys.executable, tmp_path / "huge.png"], capture_output=True, text=True
    )
    assert (result.returncode, result.stderr) == (
        1,
        f"error: {tmp_path}/huge.png: larger than the limit of 200 megapixels\n",
    )


def test_a_small_character_in_the_dark_corner_of_a_large_photo(recognizer):
    y, x = np.ogrid[-1:1:1500j, -1:1:2000j]
    photo = 215 * (1 - 0.3 * (x**2 + y**2))
    photo[40:190, 1840:1960] *= 0.3 + 0.7 * GREY / 255
    assert recognizer.predict(photo.astype(np.uint8)).text == "क"


def test_conditions_follow_their_seed():
    glyph = 255 - cv2.resize(GREY, (32, 32), interpolation=cv2.INTER_AREA)
    for condition in list(CONDITIONS)[:-1]:
        first, again = (picture_under(condition, glyph, np.random.default_rng(5)) for _ in range(2))
        assert np.array_equal(first, again)
        assert not np.array_equal(first, picture_under(None, glyph, np.random.default_rng(5)))


def test_every_format_and_condition_keeps_most_answers():
    model = CharacterModel.open("alphabet-base")
    rows = robustness(model, SyntheticSamples(model.labels, 1).read("train", []), most=30)
    assert len(rows) == len(FORMATS) + len(CONDITIONS)
    assert [row for row in rows if row.kept < 0.8] == []
    assert np.mean([row.kept for row in rows]) > 0.96


def saved(format, *frames, **options):
    first, *rest = map(Image.fromarray, frames)
    first.save(stream := io.BytesIO(), format, **({"save_all": True, "append_images": rest} if rest else {}), **options)
    return stream.getvalue()


@pytest.mark.parametrize("format", ["GIF", "PNG", "WEBP", "AVIF"])
def test_an_animation_is_read_from_its_last_frame(recognizer, format):
    assert recognizer.predict(saved(format, np.full_like(GREY, 255), GREY)).text == "क"


@pytest.mark.parametrize("progressive", [False, True])
def test_a_jpeg_may_lack_its_end_marker_and_nothing_else(progressive):
    jpeg = saved("JPEG", GREY, progressive=progressive)
    assert np.array_equal(decode(jpeg[:-2]), decode(jpeg))
    with pytest.raises(DevnetError, match="truncated"):
        decode(jpeg[:-60])


def test_in_a_folder_what_cannot_be_read_gets_a_message(tmp_path):
    (tmp_path / "a.avif").write_bytes(saved("AVIF", GREY))
    for name in ("b.svg", "c.jp2", "d.docx", "notes.txt"):
        (tmp_path / name).write_text("something")
    for command in ("predict", "read"):
        result = cli(command, tmp_path)
        assert (result.returncode, result.stdout.count("\n"), result.stderr.count("error:")) == (1, 1, 3)
