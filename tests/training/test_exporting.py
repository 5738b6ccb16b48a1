import json
import zipfile

import flatbuffers
import numpy as np
import pytest
from ai_edge_litert.interpreter import Interpreter
from support import cli, json_lines, written

import devnet
from devnet.base.errors import DevnetError
from devnet.models.characters import pieces
from devnet.models.lite import joining
from devnet.reading.characters.model import CharacterModel
from devnet.reading.lite import KINDS, QUANTIZATIONS


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("quantize", QUANTIZATIONS)
def test_every_export_keeps_the_promised_interface(trained, letters, tmp_path, kind, quantize):
    exported = devnet.export(trained.folder, quantize, kind, tmp_path / "m.tflite")
    assert exported.agreement >= 0.95
    assert exported.bytes == exported.path.stat().st_size

    interpreter = Interpreter(model_path=str(exported.path))
    (given,), (taken,) = interpreter.get_input_details(), interpreter.get_output_details()
    size, is_integer = {"image": 96, "glyph": 32}[kind], (kind, quantize) == ("glyph", "int8")
    assert (given["dtype"], given["shape"].tolist()) == (np.uint8, [1, size, size, 1])
    assert (taken["dtype"], taken["shape"].tolist()) == (np.uint8 if is_integer else np.float32, [1, 5])
    types = {tensor["dtype"] for tensor in interpreter.get_tensor_details()}
    has_int8 = quantize in ("int8", "dynamic") or kind == "image"  # The ink finder is int8 in every file.
    assert (np.int8 in types, np.float16 in types) == (has_int8, quantize == "float16")
    if is_integer:
        assert given["quantization"] == (1, 0)
        assert np.float32 not in types
    assert zipfile.ZipFile(exported.path).read("labels.txt").decode() == "०\n४\nक\nग\nट\n"
    assert devnet.evaluate(exported.path, letters).accuracy == pytest.approx(trained.test.accuracy, abs=0.041)
    assert devnet.Recognizer(exported.path).predict(np.full((50, 50), 255, np.uint8)).text is None


def test_an_app_sees_no_ink_as_all_zeros(trained):
    graph = CharacterModel.open(trained.export.path).graph
    assert not graph.run(np.full((96, 96), 200, np.uint8)).any()
    assert graph.run(np.pad(written("क"), 16, constant_values=255)).sum() == pytest.approx(1, abs=1e-4)


def test_an_export_that_disagrees_is_not_put_in_place(trained, tmp_path, monkeypatch):
    convert = pieces.convert

    def faulty(function, inputs, quantize="float32", *rest):
        return convert((lambda x: -function(x)) if quantize == "int8" else function, inputs, quantize, *rest)

    monkeypatch.setattr(pieces, "convert", faulty)
    (tmp_path / "m.tflite").write_bytes(b"earlier")
    with pytest.raises(DevnetError, match="disagrees"):
        devnet.export(trained.folder, out=tmp_path / "m.tflite")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"earlier"]


def test_a_file_alone_serves_every_command(trained, letters, tmp_path):
    result = cli("export", trained.folder, "--input", "glyph", "--out", tmp_path / "m.tflite")
    assert "cost" in result.stdout and "kB" in result.stdout and result.stderr == ""
    (scored,) = json_lines(cli("evaluate", tmp_path / "m.tflite", "--data", letters, "--json"))
    assert scored["count"] == 50 and scored["errors"] == round(50 * (1 - scored["accuracy"])) <= 5
    timed = json_lines(cli("bench", tmp_path / "m.tflite", trained.folder, "--json"))
    assert [each["bytes"] for each in timed] == [(tmp_path / "m.tflite").stat().st_size, trained.export.bytes]
    assert all(0 < each["median_us"] <= each["p95_us"] and each["threads"] == 1 for each in timed)
    assert json.loads(zipfile.ZipFile(tmp_path / "m.tflite").read("devnet.json"))["format"] == 1


def test_shared_zero_points_make_a_smaller_file_of_the_same_model(trained):
    content = trained.export.path.read_bytes()
    plain = flatbuffers.Builder()
    plain.Finish(joining.parse(content).Pack(plain), file_identifier=b"TFL3")
    shared = joining.join([joining.Piece(content, ["image"], "probabilities")])
    tensors, others = (Interpreter(model_content=each).get_tensor_details() for each in (bytes(plain.Output()), shared))
    zero_points = [each["quantization_parameters"]["zero_points"].tolist() for each in tensors]
    assert zero_points == [each["quantization_parameters"]["zero_points"].tolist() for each in others]
    assert len(shared) < len(plain.Output()) - 8 * (16 + 24 + 32)
