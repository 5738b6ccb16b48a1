"""Put a run among the released models: `python -m devnet.training.releasing RUN NAME`.

Kernels are rounded to a grid a little finer than int8's, and compressed. That makes the weights a third the size,
which a package can carry.
"""

import sys
import tempfile
import zipfile
from pathlib import Path

import numpy as np

from devnet.base.files import packaged_dir, replacing
from devnet.models.runs.folder import open_trained
from devnet.models.runs.weights import load_network

_LEAST_LEVELS = 40  # Steps of the grid in a kernel's standard deviation.


def release(folder: str, name: str) -> None:
    run = open_trained(folder)
    stem = packaged_dir("export") / name
    network = load_network(run)
    for kernel in (weight for weight in network.weights if weight.name == "kernel"):
        step = 2.0 ** np.floor(np.log2(kernel.numpy().std() / _LEAST_LEVELS))
        kernel.assign(np.rint(kernel.numpy() / step) * step)
    with tempfile.TemporaryDirectory() as work, replacing(stem.with_suffix(".keras")) as draft:
        network.save(plain := Path(work, "plain.keras"))
        with (
            zipfile.ZipFile(plain) as source,
            zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=9) as target,
        ):
            for member in source.namelist():
                target.writestr(member, source.read(member))
    run.record.save(stem.with_suffix(".json"))


if __name__ == "__main__":
    release(*sys.argv[1:])
