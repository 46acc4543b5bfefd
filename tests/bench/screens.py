#!/usr/bin/env python3
"""Measures how soon -c and -x appear on Linux x86 with every module, and how soon keys are answered.

Each time is the least of several runs, and the figure for keys is that of the slowest one. For -c it
runs from the start or the key to the last byte sent to the terminal. For -x the first screen ends
when the program comes to rest, and a key counts as the processor time that it takes. Processor
time, which a busy machine disturbs less, stands beside each figure.
"""

import shutil
import subprocess
import time
from collections import namedtuple
from pathlib import Path

import linux
from front_ends import ENVIRONMENT, Display, Pty
from measure import main

RUNS = 5
ARGUMENTS = ("-i", "full", "-s", "out")
DOWN, LEFT, PAGE_DOWN, END, ESCAPE = "\033OB", "\033OD", "\033[6~", "\033OF", "\033"

# The first letter of a search matches nearly everything, and switching modules off changes thousands
# of values. A plan is the solver's time, during which a notice is on show, so it has no target here.
SCREEN_KEYS = {
    "moving": ["\r", DOWN, PAGE_DOWN, END, LEFT, "z", "z", "?", "q", "a", LEFT],
    "search": ["/", *"e the", "\x15", *"device drivers", "\r", "\r", ESCAPE, "/", *"^modules$", "\r"],
    "answer": ["n", "c", END, LEFT, "u", "r", "u", "/", *"nilfs", "\r", "n", "y", "/", *"btrfs", "\r"],
    "plan": ["n"],
}
WINDOW_KEYS = {
    "moving": ["Right", "Down", "Down", "Up", "Left", "Left"],
    "search": ["slash", *"et", "BackSpace", "BackSpace", *"nilfs", "Return"],
    "answer": ["n", "y", "ctrl+z", "ctrl+Z"],
    "long menus": ["slash", *"lm75", "Return", "n", "Next"],
    "modules off": ["slash", *"modules", "Return", "n"],
}
Time = namedtuple("Time", "ms cpu")


def now():
    return 1000 * time.perf_counter()


def processor_time(process):
    return int(Path(f"/proc/{process.pid}/schedstat").read_text().split()[0]) / 1e6


def come_to_rest(process, milliseconds):
    """Waits until a process has been idle that long. Returns when it stopped."""
    stopped, used = now(), None
    while now() - stopped < milliseconds:
        if processor_time(process) != used:
            stopped, used = now(), processor_time(process)
        time.sleep(0.002)
    return stopped


def time_screen_key(terminal, key, patience):
    start, used = now(), processor_time(terminal.process)
    terminal.send(key.encode())
    end = None
    while terminal.receive(patience if end else 5):
        end = now()
    return Time(end - start, processor_time(terminal.process) - used)


def run_screen(bench):
    start = now()
    terminal = Pty(bench.work, bench.program("cmlconfigure"), "-c", *ARGUMENTS, size=(120, 40))
    try:
        terminal.expect(b"quit")
        times = {"first": [Time(now() - start, processor_time(terminal.process))]}
        time.sleep(0.2)  # the quickest that a person reacts
        for kind, keys in SCREEN_KEYS.items():
            times[kind] = [time_screen_key(terminal, key, 1.5 if kind == "plan" else 0.04) for key in keys]
        return times
    finally:
        terminal.close()


def time_window_key(process, display, key):
    before = processor_time(process)
    display.run("xdotool", "key", key)
    come_to_rest(process, 60)
    used = processor_time(process) - before
    return Time(used, used)


def run_window(bench, display):
    start = now()
    process = subprocess.Popen([bench.program("cmlconfigure"), "-x", *ARGUMENTS], cwd=bench.work,
                               env={**ENVIRONMENT, "DISPLAY": display.name}, stdin=subprocess.DEVNULL)
    try:
        times = {"first": [Time(come_to_rest(process, 300) - start, processor_time(process))]}
        for kind, keys in WINDOW_KEYS.items():
            times[kind] = [time_window_key(process, display, key) for key in keys]
        if not display.run("xdotool", "search", "--name", r"^\*Linux"):
            raise SystemExit("the window did not take the keys")
        return times
    finally:
        process.kill()
        process.wait()


def least(runs, kind):
    return [Time(*map(min, zip(*samples))) for samples in zip(*(run[kind] for run in runs))]


def report(bench, option, runs, keys, first_screen):
    first = least(runs, "first")[0]
    bench.report(f"screens: {option}, first screen", first.ms, "ms", first_screen,
                 baseline=f"processor {first.cpu:.0f} ms")
    for kind in keys:
        times = least(runs, kind)
        slowest, key = max(zip(times, keys[kind]))
        bench.report(f"screens: {option}, slowest key, {kind}", slowest.ms, "ms", None if kind == "plan" else 16,
                     baseline=f"{key!r}; processor {max(each.cpu for each in times):.1f} ms")


def figures(bench):
    if not linux.is_there():
        print("screens: not measured; '../shared/conformance speed' sets up Linux")
        return
    bench.run("cmlcompile", "-j2", "Kconfig", env=linux.environment())
    bench.run("cmlconfigure", "-b", "--all=mod", "-s", "full")
    modules = bench.programs.parent / "lib/cml"
    if (modules / "screen.so").exists():
        report(bench, "-c", [run_screen(bench) for _ in range(RUNS)], SCREEN_KEYS, 50)
    else:
        print("screens: -c not measured; it is not built")
    if not ((modules / "window.so").exists() and shutil.which("Xvfb") and shutil.which("xdotool")):
        print("screens: -x not measured; it needs Tk, Xvfb and xdotool")
        return
    display = Display()
    try:
        report(bench, "-x", [run_window(bench, display) for _ in range(RUNS)], WINDOW_KEYS, 500)
    finally:
        display.close()


if __name__ == "__main__":
    main(figures)
