"""Join separately converted stages into one graph, so that each stage has exactly the precision chosen for it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import flatbuffers
import numpy as np
from ai_edge_litert import schema_py_generated as schema

_OPERATOR_NAMES = {code: name for name, code in vars(schema.BuiltinOperator).items() if name.isupper()}


class Stage(NamedTuple):
    flatbuffer: bytes
    inputs: Sequence[str]  # Names of earlier stages' outputs, or a new name for the model's own input.
    output: str


def parse(flatbuffer: bytes) -> Any:
    return schema.ModelT.InitFromPackedBuf(flatbuffer, 0)


def operators_in(flatbuffer: bytes) -> set[str]:
    codes = parse(flatbuffer).operatorCodes
    return {_OPERATOR_NAMES[max(code.builtinCode, code.deprecatedBuiltinCode)] for code in codes}


def join(stages: Sequence[Stage], metadata: dict[str, bytes] | None = None) -> bytes:
    model, graph = schema.ModelT(), schema.SubGraphT()
    model.version, model.subgraphs, model.operatorCodes, model.buffers = 3, [graph], [], [schema.BufferT()]
    graph.name, graph.tensors, graph.operators = "main", [], []
    named: dict[str, int] = {}
    for stage in stages:
        _append(model, parse(stage.flatbuffer), stage, named)
    graph.inputs, graph.outputs = [named[stages[0].inputs[0]]], [named[stages[-1].output]]
    for name, index in named.items():
        graph.tensors[index].name = name
    signature = schema.SignatureDefT(signatureKey="serving_default", subgraphIndex=0)
    signature.inputs = [schema.TensorMapT(stages[0].inputs[0], graph.inputs[0])]
    signature.outputs = [schema.TensorMapT(stages[-1].output, graph.outputs[0])]
    model.signatureDefs = [signature]
    model.metadata = [schema.MetadataT(name, _add_buffer(model, data)) for name, data in (metadata or {}).items()]
    builder = _SharingBuilder()
    builder.Finish(model.Pack(builder), file_identifier=b"TFL3")
    return bytes(builder.Output())


class _SharingBuilder(flatbuffers.Builder):
    """Stores equal zero points once. They take eight bytes a channel, and weights and biases have only zeros."""

    def __init__(self) -> None:
        super().__init__()
        self._zero_points: dict[bytes, int] = {}

    def CreateNumpyVector(self, values: np.ndarray) -> int:
        if values.dtype != np.int64:
            return super().CreateNumpyVector(values)
        if values.tobytes() not in self._zero_points:
            self._zero_points[values.tobytes()] = super().CreateNumpyVector(values)
        return self._zero_points[values.tobytes()]


class _AlignedBuffer(schema.BufferT):
    """The schema asks for 16-byte alignment, which its generated Python leaves out."""

    def Pack(self, builder: flatbuffers.Builder) -> int:
        builder.Prep(16, len(self.data))
        return super().Pack(builder)


def _add_buffer(model: Any, data: Any) -> int:
    if data is None or not len(data):
        return 0
    model.buffers.append(_AlignedBuffer(np.frombuffer(bytes(data), np.uint8)))
    return len(model.buffers) - 1


def _append(model: Any, piece: Any, stage: Stage, named: dict[str, int]) -> None:
    graph, (part,) = model.subgraphs[0], piece.subgraphs
    moved = {-1: -1} | {
        int(old): named[name] for old, name in zip(part.inputs, stage.inputs, strict=True) if name in named
    }
    for old, tensor in enumerate(part.tensors):
        if old not in moved:
            moved[old] = len(graph.tensors)
            # The converter's tensor names are long enough to be a tenth of a small file.
            tensor.name, tensor.buffer = str(moved[old]), _add_buffer(model, piece.buffers[tensor.buffer].data)
            if tensor.quantization is not None and tensor.quantization.scale is None:
                tensor.quantization = None
            graph.tensors.append(tensor)
    for operator in part.operators:
        code = piece.operatorCodes[operator.opcodeIndex]
        known = [vars(each) for each in model.operatorCodes]
        if vars(code) not in known:
            model.operatorCodes.append(code)
        operator.opcodeIndex = [*known, vars(code)].index(vars(code))
        operator.inputs = [moved[index] for index in operator.inputs]
        operator.outputs = [moved[index] for index in operator.outputs]
        graph.operators.append(operator)
    for old, name in zip([*part.inputs, *part.outputs], [*stage.inputs, stage.output], strict=True):
        named[name] = moved[old]
