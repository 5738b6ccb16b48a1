"""Do tasks on several cores, and give their results in order. No task knows of this."""

import math
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing
from itertools import chain, islice
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any, Generic, TypeVar

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

_BYTES_A_WORKER = 500 * 2**20
_AHEAD = 3  # Tasks for each worker that are started before the first result is waited for.
_CGROUP = Path("/sys/fs/cgroup")
_work: Callable[[Any], Any]  # In a worker.


def usable_cores() -> int:
    """As many as the processor, a container's limits and the free memory allow."""
    import psutil

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    quota = _limits("cpu.max") or [*_limits("cpu/cpu.cfs_quota_us"), *_limits("cpu/cpu.cfs_period_us")]
    if len(quota) == 2:
        cores = min(cores, math.ceil(quota[0] / quota[1]))
    memory = min([psutil.virtual_memory().available, *_limits("memory.max"), *_limits("memory/memory.limit_in_bytes")])
    return max(1, min(cores, memory // _BYTES_A_WORKER))


def _limits(name: str) -> list[int]:
    """The numbers in a file of Linux's control group. One that sets no limit says `max` or -1 instead."""
    try:
        return [int(word) for word in (_CGROUP / name).read_text().split() if word.isdecimal()]
    except OSError:
        return []


def done_in_order(
    work: Callable[[Task], Outcome], tasks: Iterable[Task], jobs: int | None, crashed: Callable[[Task], Outcome]
) -> Generator[Outcome, None, None]:
    """`crashed` gives the outcome of a task that ends its worker. With `jobs` None, all usable cores work."""
    remaining = iter(tasks)
    first = [] if jobs == 1 else list(islice(remaining, 2))
    jobs = 1 if len(first) < 2 else jobs or usable_cores()
    if jobs == 1:
        yield from map(work, chain(first, remaining))
        return
    with closing(_Pool(work, jobs, crashed)) as pool:
        for task in chain(first, remaining):
            pool.start(task)
            if len(pool.started) > _AHEAD * jobs:
                yield pool.oldest_outcome()
        while pool.started:
            yield pool.oldest_outcome()


class _Pool(Generic[Task, Outcome]):
    def __init__(self, work: Callable[[Task], Outcome], jobs: int, crashed: Callable[[Task], Outcome]) -> None:
        self._work = work
        self._jobs = jobs
        self._crashed = crashed
        self._strangers = set(multiprocessing.active_children())
        self._executor = self._new_executor()
        self.started: deque[tuple[Task, Future[Outcome]]] = deque()

    def _new_executor(self) -> ProcessPoolExecutor:
        # A fork shares the loaded models and starts at once. Elsewhere it is not safe.
        context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        return ProcessPoolExecutor(self._jobs, context, _become_a_worker, (self._work,))

    def start(self, task: Task) -> None:
        try:
            future = self._executor.submit(_do, task)
        except BrokenProcessPool as error:
            future = Future()
            future.set_exception(error)
        self.started.append((task, future))

    def oldest_outcome(self) -> Outcome:
        task, future = self.started.popleft()
        try:
            return future.result()
        except BrokenProcessPool:
            return self._alone(task)

    def _alone(self, task: Task) -> Outcome:
        """A worker has died, and any task that was running may be the cause. By itself, this one shows if it is."""
        self._renew()
        try:
            outcome = self._executor.submit(_do, task).result()
        except BrokenProcessPool:
            outcome = self._crashed(task)
            self._renew()
        waiting = [task for task, _ in self.started]
        self.started.clear()
        for other in waiting:
            self.start(other)
        return outcome

    def _renew(self) -> None:
        self.close()
        self._executor = self._new_executor()

    def close(self) -> None:
        for worker in set(multiprocessing.active_children()) - self._strangers:
            worker.kill()
        self._executor.shutdown(cancel_futures=True)


def _become_a_worker(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent hears Ctrl-C too, and ends its workers.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_the_parent, daemon=True).start()


def _end_with_the_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent
    wait([parent.sentinel])
    os._exit(1)


def _do(task: Any) -> Any:
    return _work(task)
