"""No command destroys a file of the user's."""

import os
import shutil
import stat
import subprocess
import threading

import pytest
from PIL import Image
from support import DEVNET, cli, need, printed, printed_page, save, write_lines

from devnet.base.files import write_bytes


@pytest.fixture
def scan(tmp_path):
    return save(printed("भारत"), tmp_path / "scan.png")


@pytest.mark.parametrize("name", ["old.txt", "old.json", "old.pdf", "old.xml", "old.docx"])
def test_when_nothing_was_read_the_old_file_stays(tmp_path, name):
    (tmp_path / name).write_text("old")
    result = cli("read", tmp_path / "missing.png", "--out", tmp_path / name)
    assert (result.returncode, (tmp_path / name).read_text()) == (1, "old")
    assert "missing.png" in result.stderr and [each.name for each in tmp_path.iterdir()] == [name]


@pytest.mark.parametrize("name", ["photo.jpg", "photo.PNG", "photo-without-ending"])
def test_a_picture_is_never_written_over(scan, tmp_path, name):
    shutil.copy(scan, photo := tmp_path / name)
    data = write_lines(tmp_path / "lines", ["घर"])
    for arguments in (
        ["read", scan, "--out"],
        ["read", scan, "--json", "--out"],
        ["read", scan, "--speak"],
        ["export", "dhcd-nano", "--out"],
        ["evaluate", "line-base", "--data", data, "--report"],
        ["bench", "dhcd-nano", "--report"],
    ):
        result = cli(*arguments, photo)
        assert result.returncode and photo.read_bytes() == scan.read_bytes(), arguments
        assert "is a picture" in result.stderr or "needs eSpeak" in result.stderr


def test_an_input_is_never_written_over(scan, tmp_path):
    (tmp_path / "words.txt").write_text("घर", encoding="utf-8")
    assert cli("read", scan, "--out", tmp_path / "scan.json").returncode == 0
    for arguments in (
        [scan, "--out", scan], [scan, "--words", tmp_path / "words.txt", "--out", tmp_path / "words.txt"],
        [tmp_path / "scan.json", "--json", "--out", tmp_path / "scan.json"],
    ):  # fmt: skip
        assert "one of the files to read" in cli("read", *arguments).stderr


def test_the_first_of_a_users_pdfs_is_kept_when_a_pattern_puts_it_after_out(tmp_path):
    first, second = (save(printed_page(text), tmp_path / name) for text, name in (("घर", "a.pdf"), ("नाम", "b.pdf")))
    before = first.read_bytes()
    assert "moved aside" in cli("read", "--out", first, second).stderr
    assert (tmp_path / "a.pdf.kept").read_bytes() == before


def test_corrections_in_numbered_files_are_moved_aside_and_untouched_files_are_replaced(scan, tmp_path):
    def read():
        return cli("read", scan, scan, "--format", "page", "--out", tmp_path / "xml/a.xml").stderr

    read()
    for count, kept in enumerate(["a-001.xml.kept", "a-001.xml.kept-2"]):
        (tmp_path / "xml/a-001.xml").write_text(f"correction {count}")
        assert kept in read() and (tmp_path / "xml" / kept).read_text() == f"correction {count}"
    assert len(list((tmp_path / "xml").iterdir())) == 4


def test_a_link_is_written_through_and_a_mode_is_kept(scan, tmp_path):
    (real := tmp_path / "real.txt").touch(0o600)
    (link := tmp_path / "link.txt").symlink_to("real.txt")
    assert cli("read", scan, "--out", link).returncode == 0
    assert (link.is_symlink(), real.read_text("utf-8"), stat.S_IMODE(real.stat().st_mode)) == (True, "भारत\n", 0o600)


def test_a_pipe_is_written_to_and_never_replaced(scan, tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    (link := tmp_path / "link").symlink_to(pipe)
    heard = []
    listener = threading.Thread(target=lambda: heard.append(pipe.read_text("utf-8")), daemon=True)
    listener.start()
    assert cli("read", scan, "--out", link).returncode == 0
    listener.join(10)
    assert (heard, pipe.is_fifo(), link.is_symlink()) == (["भारत\n"], True, True)


@pytest.mark.skipif(not os.path.isdir("/proc/self/fd"), reason="needs Linux")  # noqa: PTH112
def test_a_name_for_an_open_file_adds_to_that_file(tmp_path):
    with (tmp_path / "log").open("ab", buffering=0) as log:
        log.write(b"before ")
        (tmp_path / "link").symlink_to(f"/proc/self/fd/{log.fileno()}")
        write_bytes(tmp_path / "link", b"text")
        log.write(b" after")
    assert (tmp_path / "log").read_bytes() == b"before text after"


def test_speech_that_does_not_fit_is_an_error_and_the_old_file_stays(scan, tmp_path):
    resource = pytest.importorskip("resource")
    need(shutil.which("espeak-ng"), "eSpeak NG")
    (tmp_path / "old.wav").write_text("old")
    program = shutil.which("espeak-ng")
    # The limit stands in for a full disk. eSpeak NG itself needs more, for its sound library.
    (tmp_path / "espeak-ng").write_text(f'#!/bin/sh\nulimit -S -f unlimited\nexec {program} "$@"\n')
    (tmp_path / "espeak-ng").chmod(0o755)
    result = subprocess.run(
        [*DEVNET, "read", scan, "--speak", tmp_path / "old.wav"],
        capture_output=True,
        text=True,
        env=os.environ | {"PATH": str(tmp_path)},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4000, resource.RLIM_INFINITY)),
    )
    assert (result.returncode, (tmp_path / "old.wav").read_text()) == (1, "old")
    assert "cannot write" in result.stderr and "old.wav" in result.stderr


def test_a_folder_gets_a_file_for_each_source_though_names_are_equal(tmp_path):
    texts = {"a/1.png": "घर", "b/1.png": "नाम", "b/1.jpg": "आज", "b/2.png": "दिन"}
    for name, text in texts.items():
        save(printed(text), tmp_path / "in" / name)
    (tmp_path / "in/b/broken.png").write_text("no picture")
    assert cli("read", tmp_path / "in", "--out", f"{tmp_path}/out/").returncode == 1
    written = {each.name: each.read_text("utf-8").strip() for each in (tmp_path / "out").iterdir()}
    assert written == {"a-1.txt": "घर", "b-1-png.txt": "नाम", "b-1-jpg.txt": "आज", "2.txt": "दिन"}


def test_an_interrupted_run_keeps_the_files_that_it_finished(scan, tmp_path):
    os.mkfifo(waiting := tmp_path / "waiting.png")
    command = [*DEVNET, "read", scan, waiting, "--out", f"{tmp_path}/out/"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process, waiting.open("wb"):
        process.kill()
    assert (tmp_path / "out/scan.txt").read_text("utf-8") == "भारत\n"


def test_a_folder_is_read_in_natural_order(tmp_path):
    for name in ("leaf 10", "Leaf 2", "leaf ९", "leaf"):
        Image.fromarray(printed("घर")).save(tmp_path / f"{name}.png")
    names = [line.split("/")[-1].split(".")[0] for line in cli("read", tmp_path).stdout.splitlines()]
    assert names == ["leaf", "Leaf 2", "leaf ९", "leaf 10"]
