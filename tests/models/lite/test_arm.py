"""The released files on the real aarch64 LiteRT, under qemu. This checks answers; emulated times mean nothing."""

import os
import shutil
import subprocess

import numpy as np
from support import ROOT, need, printed, written

from devnet.base.script.alphabet import CHARACTERS
from devnet.reading.opening import open_model

ON_ARM = """
import platform, sys
import numpy as np
from ai_edge_litert.interpreter import Interpreter
assert platform.machine() == "aarch64"
for number, path in enumerate(sys.argv[1:]):
    model, outputs = Interpreter(model_path=path, num_threads=1), []
    model.allocate_tensors()
    for pixels in np.load(f"in{number}.npy"):
        model.set_tensor(model.get_input_details()[0]["index"], pixels)
        model.invoke()
        outputs.append(model.get_tensor(model.get_output_details()[0]["index"])[0])
    np.save(f"out{number}.npy", outputs)
"""


def test_arm_answers_as_x86_does(tmp_path):
    qemu = need(shutil.which("qemu-aarch64-static"), "qemu")
    root = need(os.environ.get("DEVNET_ARM_ROOT"), "DEVNET_ARM_ROOT")
    files, expected = sorted((ROOT / "export").glob("*.tflite")), []
    assert len(files) == 10
    for number, file in enumerate(files):
        model = open_model(file)
        pictures = [written(text) for text in CHARACTERS if text in model.labels]
        pictures = [printed("आज का दिन")] if model.task == "lines" else pictures
        inputs = np.stack([model.input_for(each).reshape(model.graph.input["shape"]) for each in pictures])
        np.save(tmp_path / f"in{number}.npy", inputs)
        expected.append(np.stack([model.graph.run(each) for each in inputs]))
    command = [qemu, "-cpu", "cortex-a76", "-L", root, f"{root}/usr/bin/python3", "-S", "-c", ON_ARM, *files]
    environment = {"PYTHONHOME": f"{root}/usr", "PYTHONPATH": f"{root}/site", "OPENBLAS_NUM_THREADS": "1"}
    subprocess.run(command, cwd=tmp_path, env=environment, check=True, timeout=600)
    for number, ours in enumerate(expected):
        theirs, full_scale = np.load(tmp_path / f"out{number}.npy"), 256 if ours.dtype == np.uint8 else 1
        is_clear = ours.max(axis=-1) > 0.6 * full_scale  # A near tie may turn.
        assert np.array_equal(theirs.argmax(axis=-1)[is_clear], ours.argmax(axis=-1)[is_clear]), files[number]
        assert np.abs(theirs.astype(float) - ours).mean() < 0.002 * full_scale
