"""Latency on this computer."""

import platform
import re
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from devnet.measure.bench.measurement import Measurement, median_and_p95, tag_of
from devnet.reading.lite import Graph, TaskModel

_ROUNDS = 40
_WARM_UP_CALLS = 3


def this_device() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.+)", cpuinfo.read_text()) if cpuinfo.exists() else None
    return f"local: {named[1] if named else platform.processor() or platform.machine()} {tag_of(platform.node())}"


def measure(models: Sequence[TaskModel], threads: int = 1, seconds: float = 1.0) -> list[Measurement]:
    """Time each model for about `seconds`, in turns, so that a change in the machine's speed reaches all alike."""
    graphs = []
    load_ms = []
    for model in models:
        pixels = model.probe()
        started = time.perf_counter()
        graphs.append(Graph(model.content, threads))
        graphs[-1].run(pixels)
        load_ms.append((time.perf_counter() - started) * 1e3)
    times: list[list[float]] = [[] for _ in models]
    for _ in range(_ROUNDS):
        for graph, taken in zip(graphs, times, strict=True):
            taken += _one_turn(graph, seconds / _ROUNDS)
    return [
        Measurement(model.name, this_device(), len(model.content), *median_and_p95(taken), round(load, 2), threads)
        for model, taken, load in zip(models, times, load_ms, strict=True)
    ]


def _one_turn(graph: Graph, seconds: float) -> list[float]:
    invoke = graph.interpreter.invoke
    clock = time.perf_counter_ns
    for _ in range(_WARM_UP_CALLS):  # The previous model has had the caches.
        invoke()
    stamps = [clock()]
    deadline = stamps[0] + seconds * 1e9
    while stamps[-1] < deadline:
        invoke()
        stamps.append(clock())
    return (np.diff(stamps) / 1e3).tolist()
