import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
from support import DEVNET, TINY, cli, train_on_two_workers, write_folder, write_one_form

import devnet
from devnet.base.errors import DevnetError, UsageError
from devnet.base.files import write_bytes

OPTIONS = ["--layers", TINY["layers"], "--epochs", str(TINY["epochs"]), "--batch-size", str(TINY["batch_size"])]
# The real command, killed when half of its second checkpoint is on the disk.
KILLED_WHILE_SAVING = """
import os, numpy
from devnet.cli import main
save, calls = numpy.savez, []
def savez(path, *arrays, **named):
    save(path, *arrays, **named)
    calls.append(path)
    if len(calls) == 2:
        os.truncate(path, os.path.getsize(path) // 2)
        os.kill(os.getpid(), 9)
numpy.savez = savez
main()
"""


def test_a_kill_during_a_checkpoint_loses_one_epoch_and_changes_nothing(trained, letters, tmp_path):
    run = tmp_path / "run"
    command = [sys.executable, "-c", KILLED_WHILE_SAVING, "train", "cnn", "--data", letters, "--out", run, *OPTIONS]
    assert subprocess.run(command, capture_output=True).returncode == -9
    with pytest.raises(DevnetError, match="--resume"):
        devnet.Recognizer(run)
    with pytest.raises(UsageError, match="started with epochs 3"):
        devnet.train("cnn", out=run, resume=True, epochs=9)
    assert "Resuming after epoch 1" in cli("train", "cnn", "--out", run, "--resume").stderr
    assert (run / "model.tflite").read_bytes() == trained.export.path.read_bytes()
    assert not list(run.rglob(".draft*"))


def test_ctrl_c_says_how_to_go_on_and_changed_data_is_noticed(letters, tmp_path):
    data = shutil.copytree(letters, tmp_path / "data")
    command = [*DEVNET, "train", "cnn", "--data", data, "--layers", "8s4", "--epochs", "5000"]
    process = subprocess.Popen(
        command,
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while process.poll() is None and not (tmp_path / "runs/cnn-1/checkpoints/cnn.npz").exists():
        time.sleep(0.1)
    process.send_signal(signal.SIGINT)
    message = process.communicate(timeout=120)[1]
    assert process.returncode == 130
    assert "--out runs/cnn-1 --resume" in message and "Traceback" not in message
    (data / "train/क/0.png").unlink()
    with pytest.raises(DevnetError, match="has changed"):
        devnet.train("cnn", out=tmp_path / "runs/cnn-1", resume=True)


def test_a_disk_that_fills_up_is_reported_and_the_run_goes_on_later(trained, letters, tmp_path):
    # A limit on file size makes writes fail half-way, as a full disk does, and needs no root to set up.
    full = ["sh", "-c", 'ulimit -f 100; exec "$@"', "sh", *DEVNET, "train", "cnn", "--data", letters, *OPTIONS]
    result = subprocess.run([*full, "--out", tmp_path / "run"], capture_output=True, text=True)
    assert result.returncode == 1
    assert result.stderr.splitlines()[-1].startswith(f"error: cannot write {tmp_path}/run/checkpoints/cnn.npz")
    assert not list(tmp_path.rglob(".draft*"))
    resumed = devnet.train("cnn", out=tmp_path / "run", resume=True)
    assert resumed.export.path.read_bytes() == trained.export.path.read_bytes()


@pytest.mark.skipif(not os.access("/dev/full", os.W_OK), reason="needs /dev/full")
def test_a_full_disk_leaves_the_old_file(tmp_path):
    (tmp_path / "file").write_bytes(b"old")
    (tmp_path / f".draft-{os.getpid()}-file").symlink_to("/dev/full")
    with pytest.raises(DevnetError, match="file: No space left"):
        write_bytes(tmp_path / "file", b"new")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]


def test_fine_tuning_learns_new_classes_from_five_samples_and_keeps_the_old(letters, tmp_path):
    write_folder(tmp_path / "few/train", "इऊ", each=5, seed=4, writer=write_one_form)
    write_folder(tmp_path / "few/test", "इऊ", each=30, seed=5, writer=write_one_form)
    tuned = devnet.train("cnn", tmp_path / "few", start="dhcd-nano", out=tmp_path / "run")
    assert len(devnet.Recognizer(tuned.folder).labels) == 48
    assert tuned.test.accuracy >= 0.8
    assert devnet.evaluate(tuned.folder, letters).accuracy >= 0.9


def test_two_workers_reach_one_workers_accuracy_and_only_the_chief_writes(trained, letters, tmp_path):
    train_on_two_workers(tmp_path, "cnn", "--data", letters, *OPTIONS)
    assert [each.name for each in tmp_path.iterdir()] == ["run0"]
    assert devnet.evaluate(tmp_path / "run0", letters).accuracy >= trained.test.accuracy - 0.04
