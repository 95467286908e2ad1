"""Trying mutants inside one session of pytest.

Each mutant gets a forked process, and meets only the tests that execute its lines: first those that
killed its neighbours, then the quickest. So a mutant that is killed costs a few hundredths of a second.
"""

import gc
import os
import resource
import signal
import tempfile
import time
from collections import Counter, defaultdict

import coverage
import pytest

from tests.mutation.mutants import live_functions, plant

KILLED = ("killed", "timed out")
_BY_STATUS = {
    0: "survived",
    1: "killed",
    -signal.SIGVTALRM: "outlasted",
    3: "invalid",
    -signal.SIGPROF: "timed out",
}
#: A mutant may take this many times a test's own time, and this much more memory, before it counts as killed.
_SLOWDOWN, _MEMORY = 5, 2**30


class Trials:
    """A plugin that replaces pytest's loop. It calls `report` with each mutant and its outcome."""

    def __init__(self, mutants, seconds, report):
        self.mutants, self.seconds, self.report = mutants, seconds, report
        self.sources = {m.path: m.path.read_text(encoding="utf-8") for m in mutants}
        self.in_child, self.unusable = False, set()
        self.times, self.kills = {}, defaultdict(Counter)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, item, call):
        if call.excinfo and self.in_child:
            os._exit(1)
        if call.excinfo:
            self.unusable.add(item)

    @pytest.hookimpl(tryfirst=True)
    def pytest_report_teststatus(self):
        return "", "", ""

    def pytest_runtestloop(self, session):
        tests_at = self._measure(session.items)
        for item in self.unusable:
            print(f"left out, as it fails or is skipped without a mutant: {item.nodeid}", flush=True)
        functions = {path: live_functions(path) for path in self.sources}
        gc.freeze()  # Or each child would copy the whole heap, to collect it.
        for mutant in self.mutants:
            tests = {item for line in mutant.lines for item in tests_at[mutant.path].get(line, ())}
            tests -= self.unusable
            self.report(mutant, self._try(mutant, tests, functions[mutant.path]) if tests else "not reached")
        return True

    def _measure(self, items):
        """Which tests execute each line. A second pass times them, and shows that they can run twice."""
        tracer = coverage.Coverage(None, config_file=False, include=[str(p.resolve()) for p in self.sources])
        tracer.start()
        for i, item in enumerate(items):
            tracer.switch_context(str(i))
            item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
        tracer.stop()
        tests_at = {}
        for path in self.sources:
            contexts = tracer.get_data().contexts_by_lineno(str(path.resolve()))
            tests_at[path] = {line: [items[int(i)] for i in found if i] for line, found in contexts.items()}
        needed = {item for m in self.mutants for line in m.lines for item in tests_at[m.path].get(line, ())}
        for item in filter(needed.__contains__, items):
            start = time.process_time()
            item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
            self.times[item] = time.process_time() - start
        return tests_at

    def _try(self, mutant, tests, functions):
        kills = self.kills[mutant.path, mutant.lines[0] // 20]
        order = sorted(tests, key=lambda item: (self.times[item] + 0.002) / (1 + 10 * kills[item]))
        with tempfile.TemporaryFile(buffering=0) as started:
            if not (child := os.fork()):
                try:
                    self._run_in_child(mutant, order, functions, started)
                finally:
                    os._exit(3)
            outcome = _BY_STATUS.get(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), "killed")
            if outcome == "killed":
                kills[order[started.tell() - 1]] += 1
        return outcome

    def _run_in_child(self, mutant, order, functions, started):
        self.in_child = True
        plant(mutant, self.sources[mutant.path], functions)
        with open("/proc/self/statm") as pages:
            most = int(pages.read().split()[0]) * resource.getpagesize() + _MEMORY
        resource.setrlimit(resource.RLIMIT_AS, (most, most))
        signal.setitimer(signal.ITIMER_VIRTUAL, self.seconds)
        for item in order:
            started.write(b".")
            signal.setitimer(signal.ITIMER_PROF, 0.25 + _SLOWDOWN * self.times[item])
            item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
        os._exit(0)
