"""The metadata, read with the classes that TFLite Support generated from the published schema."""

import runpy
from importlib.util import find_spec
from pathlib import Path

from support import need

from devnet.models.lite import joining


def test_tflite_support_finds_the_labels_and_the_input(trained):
    package = need(find_spec("tensorflow_lite_support"), "tflite-support")
    schema = runpy.run_path(Path(package.origin).parent / "metadata/metadata_schema_py_generated.py")
    model = joining.parse(trained.export.path.read_bytes())
    (entry,) = model.metadata
    content = bytes(model.buffers[entry.buffer].data)
    assert entry.name == b"TFLITE_METADATA" and schema["ModelMetadata"].ModelMetadataBufferHasIdentifier(content, 0)

    metadata = schema["ModelMetadataT"].InitFromObj(schema["ModelMetadata"].GetRootAsModelMetadata(content, 0))
    (graph,) = metadata.subgraphMetadata
    (picture,), (output,) = graph.inputTensorMetadata, graph.outputTensorMetadata
    assert (metadata.name, metadata.minParserVersion) == (b"devnet cnn", b"1.0.0")
    assert picture.content.contentProperties.colorSpace == schema["ColorSpaceType"].GRAYSCALE
    assert (picture.processUnits[0].options.std.tolist(), picture.stats.max.tolist()) == ([1], [255])
    (labels,) = output.associatedFiles
    assert (labels.name, labels.type) == (b"labels.txt", schema["AssociatedFileType"].TENSOR_AXIS_LABELS)
