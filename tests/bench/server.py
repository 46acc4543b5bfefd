#!/usr/bin/env python3
"""Measures cmlconfigure --serve on Linux for x86 with every module, from its client's end of the pipes."""

import json
import random
import statistics
import subprocess
import sys
import time

import linux
from measure import Bench, main

STARTS = 11
ANSWERS = 500


def start(bench):
    return subprocess.Popen([bench.program("cmlconfigure"), "--serve", "-i", "full"], cwd=bench.work,
                            stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=1 << 16)


def time_greeting(bench):
    began = time.perf_counter()
    with start(bench) as server:
        server.stdout.readline()
        return 1000 * (time.perf_counter() - began)


def ask(server, **request):
    """The reply, and the milliseconds until the whole of it had come."""
    began = time.perf_counter()
    server.stdin.write(json.dumps({"version": 3, **request}).encode() + b"\n")
    server.stdin.flush()
    line = server.stdout.readline()
    took = 1000 * (time.perf_counter() - began)
    return json.loads(line), took


def time_answers(bench):
    """Flips visible switches, each taken back again. Only those that hold are counted."""
    times = []
    with start(bench) as server:
        state = json.loads(server.stdout.readline())
        switches = [name for name, value in state["values"].items()
                    if state["visible"][name] and (isinstance(value, bool) or value == "m")]
        for name in random.Random(1).sample(switches, ANSWERS):
            wanted = not state["values"][name]
            reply, took = ask(server, set={name: wanted})
            if reply["values"].get(name) is wanted:
                times.append(took)
                ask(server, undo=True)
    if len(times) < ANSWERS / 3:
        sys.exit(f"only {len(times)} of {ANSWERS} answers held")
    return times


def figures(bench: Bench) -> None:
    if not linux.is_there():
        print("server: not measured; '../shared/conformance speed' sets up Linux")
        return
    bench.run("cmlcompile", "-j2", "Kconfig", env=linux.environment())
    bench.run("cmlconfigure", "-b", "--all=mod", "-s", "full")
    bench.report("server: the greeting", statistics.median(time_greeting(bench) for _ in range(STARTS)), "ms", 100)
    times = time_answers(bench)
    bench.report("server: the reply to one answer, median", statistics.median(times), "ms", 2,
                 baseline=f"slowest {max(times):.1f} ms")


if __name__ == "__main__":
    main(figures)
