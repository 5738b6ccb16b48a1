"""What can be known about GPUs without one: the classic delegate's operators, and WebGPU on a software driver."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from support import ROOT, TINY, printed, written

import devnet
from devnet.models.lite.joining import operators_in, parse
from devnet.reading.model_files import RELEASED
from devnet.reading.opening import open_model

# Those of LiteRT's `tflite/delegates/gpu/common/model_builder.cc` that a character model could need.
DELEGATED = {
    "ABS", "ADD", "AVERAGE_POOL_2D", "BATCH_MATMUL", "CONCATENATION", "CONV_2D", "DEPTH_TO_SPACE", "DEPTHWISE_CONV_2D",
    "DEQUANTIZE", "DIV", "FULLY_CONNECTED", "LOGISTIC", "MAXIMUM", "MEAN", "MINIMUM", "MUL", "QUANTIZE", "REDUCE_MAX",
    "RELU", "RELU_0_TO_1", "RESHAPE", "SOFTMAX", "SPACE_TO_DEPTH", "SQRT", "STRIDED_SLICE", "SUB", "SUM",
}  # fmt: skip
ON_WEBGPU = """
import sys
import numpy as np
from ai_edge_litert.compiled_model import CompiledModel, HardwareAccelerator
model = CompiledModel.from_file(sys.argv[1], HardwareAccelerator.GPU | HardwareAccelerator.CPU)
given, taken, outputs = model.create_input_buffers(0), model.create_output_buffers(0), []
for pixels in np.load("in.npy"):
    given[0].write(pixels)
    model.run_by_index(0, given, taken)
    outputs.append(taken[0].read(int(sys.argv[2]), np.float32))
np.save("out.npy", outputs)
"""


def test_a_file_with_the_learned_normaliser_is_all_for_the_classic_delegate(letters, tmp_path):
    trained = devnet.train("cnn", letters, out=tmp_path / "run", normaliser="learned-1", junk=0.3, **TINY)
    assert trained.test.accuracy >= 0.85
    content = trained.export.path.read_bytes()
    assert operators_in(content) <= DELEGATED
    assert {each.shape[0] for each in parse(content).subgraphs[0].tensors if not each.buffer} == {1}
    assert len(devnet.Recognizer(trained.folder).labels) == 5


@pytest.mark.parametrize("name", RELEASED)
def test_webgpu_answers_as_the_processor_does(name, tmp_path):
    if not (vulkan := os.environ.get("DEVNET_VULKAN")):
        pytest.skip("needs a software Vulkan driver; .ci/run sets it up where there is micromamba")
    model = open_model(name)
    pictures = [printed("आज का दिन")] if model.task == "lines" else [written(text, 1) for text in "कखगघ०४"]
    inputs = np.stack([model.input_for(each).ravel() for each in pictures])
    np.save(tmp_path / "in.npy", inputs)
    ours = np.stack([model.graph.run(each) for each in inputs])
    driver = {"LD_LIBRARY_PATH": f"{vulkan}/lib", "VK_ICD_FILENAMES": str(next(Path(vulkan).rglob("lvp_icd*.json")))}
    command = [sys.executable, "-c", ON_WEBGPU, ROOT / f"export/{name}.tflite", str(ours[0].size)]
    result = subprocess.run(command, cwd=tmp_path, env=os.environ | driver, capture_output=True, text=True, timeout=300)
    assert result.returncode == 0 and "llvmpipe" in result.stderr, result.stderr
    theirs = np.load(tmp_path / "out.npy").reshape(ours.shape)
    if model.task == "lines":
        assert model.codec.greedy(theirs[0]) == model.codec.greedy(ours[0])
    else:
        assert np.array_equal(theirs.argmax(axis=1), ours.argmax(axis=1))
