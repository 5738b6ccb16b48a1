"""A named collection as a source: built once by its TFDS builder, then read from the prepared files."""

import contextlib
import io
from collections.abc import Iterator
from typing import Any

import cv2
import numpy as np

from devnet.base.console import say
from devnet.base.errors import DevnetError
from devnet.base.files import building_once, replacing
from devnet.data.collections.catalogue import COLLECTIONS, prepared_dir
from devnet.data.source import Sample, Source


class NamedSource(Source):
    def __init__(self, name: str) -> None:
        self.name = name
        self.splits = COLLECTIONS[name].splits

    def fingerprint(self) -> str:
        return prepared_dir(self.name).name

    def fetch(self) -> None:
        """Have the archives at hand, or fail, before TensorFlow is loaded."""
        if not prepared_dir(self.name).exists():
            for archive in COLLECTIONS[self.name].archives:
                archive.fetch()

    def prepare(self) -> None:
        self.fetch()
        with building_once(prepared_dir(self.name)) as is_missing:
            if is_missing:
                from devnet.base.framework import tf
                from devnet.data.collections.builders import tfds

                say(f"Preparing {self.name} (once only)")
                with replacing(prepared_dir(self.name)) as draft, contextlib.redirect_stdout(io.StringIO()):
                    config = tfds.download.DownloadConfig(try_download_gcs=False)
                    try:
                        _builder_of(self.name)(data_dir=draft).download_and_prepare(download_config=config)
                    except tf.errors.OpError as error:
                        raise OSError(error.message) from error

    def read(self, split: str, broken: list[str]) -> Iterator[Sample]:
        self.prepare()
        from devnet.base.framework import tf, untuned
        from devnet.data.collections.builders import tfds

        folder = prepared_dir(self.name)
        try:
            builder = _builder_of(self.name)(data_dir=folder)
            labels = builder.info.features["label"].names
            # Undecoded pictures batch whatever their size, and whole batches cross into Python far faster.
            examples = builder.as_dataset(
                split, decoders={"image": tfds.decode.SkipDecoding()}, read_config=tfds.ReadConfig(try_autocache=False)
            )
            for batch in untuned(examples.batch(512)).as_numpy_iterator():
                for name, label, png in zip(batch["name"], batch["label"], batch["image"], strict=True):
                    pixels = cv2.imdecode(np.frombuffer(png, np.uint8), cv2.IMREAD_GRAYSCALE)
                    yield Sample(name.decode(), labels[label], pixels)
        except (tf.errors.OpError, AssertionError) as error:
            raise DevnetError(f"the prepared files in {folder} are damaged: delete that folder") from error


def _builder_of(name: str) -> Any:
    from devnet.data.collections import builders
    from devnet.data.synthetic.character_builder import DevnetSynthetic

    if name == DevnetSynthetic.collection:
        return DevnetSynthetic
    return next(builder for builder in builders.Builder.__subclasses__() if builder.collection == name)
