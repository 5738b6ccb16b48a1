"""Join separately converted pieces into one graph, so that each piece has exactly the precision chosen for it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import flatbuffers
import numpy as np
from ai_edge_litert import schema_py_generated as schema
from ai_edge_litert.interpreter import Interpreter, OpResolverType

from devnet.base.console import native_logs_hidden

_WITHOUT_XNNPACK = OpResolverType.BUILTIN_WITHOUT_DEFAULT_DELEGATES
_OPERATOR_NAMES = {code: name for name, code in vars(schema.BuiltinOperator).items() if name.isupper()}


class Piece(NamedTuple):
    flatbuffer: bytes
    inputs: Sequence[str]  # Names of earlier pieces' outputs, or a new name for the model's own input.
    output: str


def parse(flatbuffer: bytes) -> Any:
    return schema.ModelT.InitFromPackedBuf(flatbuffer, 0)


def operators_in(flatbuffer: bytes) -> set[str]:
    codes = parse(flatbuffer).operatorCodes
    return {_OPERATOR_NAMES[max(code.builtinCode, code.deprecatedBuiltinCode)] for code in codes}


def join(pieces: Sequence[Piece], metadata: dict[str, bytes] | None = None, outputs: Sequence[str] = ()) -> bytes:
    """The graph's output is the last piece's, unless `outputs` names others."""
    outputs = outputs or [pieces[-1].output]
    model = schema.ModelT()
    graph = schema.SubGraphT()
    model.version = 3
    model.subgraphs = [graph]
    model.operatorCodes = []
    model.buffers = [schema.BufferT()]
    graph.name = "main"
    graph.tensors = []
    graph.operators = []
    named: dict[str, int] = {}
    for piece in pieces:
        _append(model, piece, named)
    graph.inputs = [named[pieces[0].inputs[0]]]
    graph.outputs = [named[name] for name in outputs]
    for name, index in named.items():
        graph.tensors[index].name = name
    signature = schema.SignatureDefT(signatureKey="serving_default", subgraphIndex=0)
    signature.inputs = [schema.TensorMapT(pieces[0].inputs[0], graph.inputs[0])]
    signature.outputs = [schema.TensorMapT(name, named[name]) for name in outputs]
    model.signatureDefs = [signature]
    model.metadata = [schema.MetadataT(name, _add_buffer(model, data)) for name, data in (metadata or {}).items()]
    return _packed(model)


def at_input_shape(flatbuffer: bytes, shape: Sequence[int]) -> bytes:
    """A graph of free width that works at this shape with no resize call. It can still be resized."""
    with native_logs_hidden():
        interpreter = Interpreter(model_content=flatbuffer, experimental_op_resolver_type=_WITHOUT_XNNPACK)
    interpreter.resize_tensor_input(interpreter.get_input_details()[0]["index"], shape)
    interpreter.allocate_tensors()
    model = parse(flatbuffer)
    tensors = model.subgraphs[0].tensors
    for details in interpreter.get_tensor_details():
        if details["index"] < len(tensors):  # The others are the operators' scratch space.
            tensors[details["index"]].shape = details["shape"].astype(np.int32)
    for tensor in tensors:  # LiteRT.js and `CompiledModel` would take a signature's -1 for the width.
        tensor.shapeSignature = None
    model.buffers = [buffer if buffer.data is None else _AlignedBuffer(buffer.data) for buffer in model.buffers]
    return _packed(model)


def with_dequantized_input(flatbuffer: bytes) -> bytes:
    """The cast of the input's bytes as a DEQUANTIZE at scale 1. The GPU delegate has that, and no cast from bytes."""
    model = parse(flatbuffer)
    (graph,) = model.subgraphs
    code = schema.BuiltinOperator.DEQUANTIZE
    model.operatorCodes.append(schema.OperatorCodeT(code, None, 1, code))
    (cast,) = (operator for operator in graph.operators if graph.inputs[0] in operator.inputs)
    cast.opcodeIndex = len(model.operatorCodes) - 1
    cast.builtinOptionsType = 0
    cast.builtinOptions = None
    quantization = schema.QuantizationParametersT(scale=np.ones(1, np.float32), zeroPoint=np.zeros(1, np.int64))
    graph.tensors[graph.inputs[0]].quantization = quantization
    return _packed(model)


def _packed(model: Any) -> bytes:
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


def _append(model: Any, piece: Piece, named: dict[str, int]) -> None:
    parsed = parse(piece.flatbuffer)
    graph = model.subgraphs[0]
    (part,) = parsed.subgraphs
    moved = {-1: -1} | {
        int(old): named[name] for old, name in zip(part.inputs, piece.inputs, strict=True) if name in named
    }
    for old, tensor in enumerate(part.tensors):
        if old not in moved:
            moved[old] = len(graph.tensors)
            # The converter's tensor names are long enough to be a tenth of a small file.
            tensor.name = str(moved[old])
            tensor.buffer = _add_buffer(model, parsed.buffers[tensor.buffer].data)
            if tensor.quantization is not None and tensor.quantization.scale is None:
                tensor.quantization = None
            graph.tensors.append(tensor)
    for operator in part.operators:
        code = parsed.operatorCodes[operator.opcodeIndex]
        known = [vars(code) for code in model.operatorCodes]
        if vars(code) not in known:
            model.operatorCodes.append(code)
        operator.opcodeIndex = [*known, vars(code)].index(vars(code))
        operator.inputs = [moved[index] for index in operator.inputs]
        operator.outputs = [moved[index] for index in operator.outputs]
        graph.operators.append(operator)
    for old, name in zip([*part.inputs, part.outputs[0]], [*piece.inputs, piece.output], strict=True):
        named[name] = moved[old]
