"""Running a job on many tasks: here, on every core, or on a dask cluster.

Results come back in the order of the tasks, whoever ran them, and only a few tasks are out at a
time. That is why neither the answer nor the memory depends on the workers.

The pool is the standard library's. loky would spare only `_spawning`: its workers outlive a search
that is killed, and it does not repeat the task of a worker that dies.
"""

import functools
import logging
import multiprocessing
import os
import pickle
import re
import signal
import sys
import threading
import time
import types
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import closing, contextmanager
from typing import Any, Protocol, TypeVar

import cloudpickle

from toolkit.support import progress
from toolkit.support.errors import InputError, MinsumError

Task = TypeVar("Task")
Result = TypeVar("Result")

MAX_WORKERS = 1024
# Seconds of work that a search does alone; starting processes takes about as long.
_ALONE = 0.5
_TASKS_PER_WORKER = 4
_RESTARTS = 3
_ADDRESS = re.compile(r"((tcp|tls|wss?)://)?([\w.-]+|\[[\w:.%]+\]):\d{1,5}|inproc://.+")


def cores() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def results(
    job: Callable[[Task], Result], tasks: Iterator[Task], workers: int, scheduler: str | None
) -> Generator[tuple[Task, Result], None, None]:
    """Each task with its result, in order. Closing the generator stops the workers."""
    if scheduler is not None:
        with _quiet_client(), closing(_Cluster(scheduler)) as cluster:
            if fault := cluster.load(job):
                raise InputError(f"the workers of {scheduler} cannot load the search: {fault}")
            yield from _in_order(cluster, tasks)
        return
    started = time.monotonic()
    for task in tasks:
        yield task, job(task)
        if workers > 1 and time.monotonic() - started > _ALONE:
            with closing(_Pool(workers)) as pool:
                if not (fault := pool.load(job)):
                    yield from _in_order(pool, tasks)
                    return
            warnings.warn(
                f"searching on one core: no other process can load the claim ({fault})", stacklevel=3
            )
            workers = 1


class _Workers(Protocol):
    def size(self) -> int: ...

    def submit(self, task: Any) -> Callable[[], Any]:
        """Start a task; the function returned waits for its result."""


def _in_order(workers: _Workers, tasks: Iterator[Task]) -> Iterator[tuple[Task, Any]]:
    pending: deque[tuple[Task, Callable[[], Any]]] = deque()
    fault = None
    try:
        for task in tasks:
            pending.append((task, workers.submit(task)))
            while len(pending) > _TASKS_PER_WORKER * workers.size():
                first, wait = pending.popleft()
                yield first, wait()
    except InputError as error:
        # Bad input that was read ahead must wait for its turn: an earlier find ends the search.
        fault = error
    for first, wait in pending:
        yield first, wait()
    if fault:
        raise fault


@functools.lru_cache(maxsize=4)
def _unpacked(payload: bytes) -> Callable[[Any], Any]:
    return pickle.loads(payload)


def _load(payload: bytes) -> None:
    _unpacked(payload)


def _work(payload: bytes, task: Any) -> Any:
    return _unpacked(payload)(task)


class _Pool:
    """Processes on this machine. If one dies, all start again and the unfinished tasks are repeated."""

    def __init__(self, count: int) -> None:
        self._count, self._restarts, self._payload = count, 0, b""
        self._context = multiprocessing.get_context("spawn")
        self._listening, self._lifeline = self._context.Pipe(duplex=False)
        self._start()

    def _start(self) -> None:
        self._executor = ProcessPoolExecutor(self._count, self._context, _attach, (self._listening,))
        # A process is started only when there is work and none is idle.
        with _spawning():
            for _ in range(self._count):
                self._executor.submit(int)

    def size(self) -> int:
        return self._count

    def load(self, job: Callable[[Any], Any]) -> str | None:
        """Make `job` the one to run; if that fails, the reason."""
        try:
            self._payload = cloudpickle.dumps(job)
            with _spawning():
                loading = self._executor.submit(_load, self._payload)
            loading.result()
        except Exception as error:
            return f"{type(error).__name__}: {error}"
        return None

    def submit(self, task: Any) -> Callable[[], Any]:
        executor = self._executor
        try:
            with _spawning():
                future = executor.submit(_work, self._payload, task)
        except BrokenExecutor:
            return lambda: self._again(task, executor)

        def wait() -> Any:
            try:
                return future.result()
            except BrokenExecutor:
                return self._again(task, executor)

        return wait

    def _again(self, task: Any, broken: ProcessPoolExecutor) -> Any:
        if broken is self._executor:
            self._restarts += 1
            if self._restarts > _RESTARTS:
                raise MinsumError("the workers keep dying; the claim may crash Python or exhaust the memory")
            broken.shutdown()
            self._start()
        return self.submit(task)()

    def close(self) -> None:
        self._lifeline.close()
        self._executor.shutdown()
        self._listening.close()


@contextmanager
def _spawning() -> Iterator[None]:
    """Keep a new process from running the caller's script again, and from hearing Ctrl-C as it starts."""
    main, sys.modules["__main__"] = sys.modules["__main__"], types.ModuleType("__main__")
    posix = hasattr(signal, "pthread_sigmask")
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT}) if posix else ()
    try:
        yield
    finally:
        sys.modules["__main__"] = main
        if posix:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _attach(lifeline: Any) -> None:
    """Make a worker end as soon as the search closes the pipe, or is killed."""

    def watch() -> None:
        try:
            lifeline.poll(None)
        finally:
            os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # What a claim prints must not get into the JSON on standard output.
    sys.stdout = sys.stderr
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _quiet_client() -> Iterator[None]:
    """dask logs a lost scheduler with several tracebacks. Here it is one exception."""
    logger = logging.getLogger("distributed.client")
    before, logger.disabled = logger.disabled, True
    try:
        yield
    finally:
        logger.disabled = before


class _Cluster:
    """A dask scheduler, which itself repeats the tasks of a worker that dies."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client, Security
        except ImportError:
            raise InputError("a scheduler needs dask: pip install 'minsum-toolkit[cluster]'") from None
        # Given no address dask starts a cluster of its own, and given a malformed one it hangs at exit.
        if not _ADDRESS.fullmatch(address):
            raise InputError(f"{address[:80]!r} is not a scheduler's address, such as tcp://HOST:8786")
        if address.startswith(("tls:", "wss:")) and not Security().tls_ca_file:
            raise InputError(
                f"{address} needs certificates; set distributed.comm.tls in dask's configuration"
            )
        progress.report(f"connecting to {address}")
        try:
            self._client = Client(address, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"no dask scheduler answers at {address}: {error}") from None
        self._address, self._payload, self._threads, self._counted = address, b"", 1, -float("inf")

    @contextmanager
    def _talking(self) -> Iterator[None]:
        try:
            yield
        except MinsumError:
            raise
        except Exception as error:
            reason = f"{type(error).__name__}: {error}".splitlines()[0]
            raise MinsumError(f"the cluster at {self._address} failed: {reason}") from error

    def size(self) -> int:
        # Workers come and go during a long search.
        if time.monotonic() - self._counted > 5:
            with self._talking():
                self._threads = max(sum(self._client.nthreads().values()), 1)
            self._counted = time.monotonic()
        return self._threads

    def load(self, job: Callable[[Any], Any]) -> str | None:
        """Make `job` the one to run; if that fails, the reason."""
        progress.report(f"waiting for a worker at {self._address}")
        try:
            self._payload = cloudpickle.dumps(job)
            self._client.submit(_load, self._payload, pure=False).result()
        except Exception as error:
            return f"{type(error).__name__}: {error}"
        return None

    def submit(self, task: Any) -> Callable[[], Any]:
        with self._talking():
            # Bound beforehand, so that dask does not search the task's tuples for keys and calls.
            future = self._client.submit(functools.partial(_work, self._payload, task), pure=False)
        return self._talking()(lambda: future.result())

    def close(self) -> None:
        self._client.close()
