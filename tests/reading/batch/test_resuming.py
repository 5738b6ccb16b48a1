"""A batch keeps what it finished, and gives the same on any number of cores."""

import os
import signal
import subprocess
import time

import pytest
from PIL import Image
from support import DEVNET, cli, printed, printed_page, save

from devnet.base.workers import done_in_order

WORDS = ["घर", "नाम", "आज", "दिन"]


@pytest.fixture
def scans(tmp_path):
    for number, word in enumerate(WORDS):
        save(printed(word), tmp_path / f"scans/{number}.png")
    return tmp_path / "scans"


def test_only_what_has_changed_is_read_again(scans, tmp_path):
    def read(*options):
        return cli("read", scans, "--out", f"{tmp_path}/out/", *options).stderr

    assert "Skipped" not in read()
    assert "Skipped 4 page" in read()
    save(printed("भारत"), scans / "1.png")
    (tmp_path / "out/2.txt").unlink()
    assert "Skipped 2 page" in read()
    assert [path.read_text("utf-8") for path in sorted((tmp_path / "out").iterdir())] == [
        "घर\n",
        "भारत\n",
        "आज\n",
        "दिन\n",
    ]
    assert "Skipped" not in read("--language", "hi")
    assert "Skipped" not in read("--language", "hi", "--model", "line-base")


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_stopped_batch_leaves_no_draft_and_goes_on(tmp_path, empty_cache, stop):
    first, *others = [Image.fromarray(printed_page(word, "भारत एक बड़ा देश")) for word in WORDS * 8]
    first.save(tmp_path / "scan.pdf", save_all=True, append_images=others, resolution=200)
    (out := tmp_path / "out").mkdir()
    arguments = ["read", tmp_path / "scan.pdf", "--out", out / "book.pdf", "--jobs", "2"]
    with subprocess.Popen(
        [*DEVNET, *arguments], stderr=subprocess.PIPE, env=os.environ | {"TMPDIR": str(out)}
    ) as batch:
        while len(list(empty_cache.glob("progress/*/*"))) < 2 and batch.poll() is None:
            time.sleep(0.005)
        batch.send_signal(stop)
        assert b"the same command goes on" in batch.communicate()[1]
    assert batch.returncode == 128 + stop and not list(out.iterdir())
    again = cli(*arguments)
    assert again.returncode == 0 and "Skipped" in again.stderr
    assert [path.name for path in out.iterdir()] == ["book.pdf"] and not list(empty_cache.glob("progress/*"))


def test_several_cores_give_the_same_bytes_and_a_bad_file_harms_no_other(scans):
    (scans / "1b.png").write_text("no picture")
    alone, together = (cli("read", scans, "--json", "--jobs", jobs) for jobs in (1, 3))
    assert alone.stdout == together.stdout and together.returncode == 1
    assert len(together.stdout.splitlines()) == 5 and together.stdout.count('"error": "') == 1


def squared_unless_three(number):
    if number == 3:
        os._exit(1)
    return number**2


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_task_that_ends_its_worker_costs_no_other():
    outcomes = done_in_order(squared_unless_three, range(6), 2, lambda task: "crashed")
    assert list(outcomes) == [0, 1, 4, "crashed", 16, 25]


def test_an_output_that_cannot_be_written_is_found_out_first(tmp_path):
    os.mkfifo(never_ending := tmp_path / "scan.png")
    (tmp_path / "file").touch()
    result = cli("read", never_ending, "--out", tmp_path / "file/out.docx")
    assert result.returncode == 1 and str(tmp_path / "file") in result.stderr


@pytest.mark.parametrize("ending", ["txt", "docx", "html", "json", "xml", "pdf"])
def test_a_corrected_output_is_moved_aside_and_an_untouched_one_is_replaced(scans, tmp_path, ending):
    out = tmp_path / f"page.{ending}"
    cli("read", scans / "0.png", "--out", out)
    assert "moved aside" not in cli("read", scans / "1.png", "--out", out).stderr
    out.write_bytes(corrected := out.read_bytes() + b"\n")
    assert "moved aside" in cli("read", scans / "1.png", "--out", out).stderr
    assert (tmp_path / f"page.{ending}.kept").read_bytes() == corrected
