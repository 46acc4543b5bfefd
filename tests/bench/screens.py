#!/usr/bin/env python3
"""Measures how soon -c and -x appear on Linux x86 with every module, and how soon keys are answered.

Each time is the least of several runs, and the figure for keys is that of the slowest one.
For -c it runs from the start or the key to the last byte sent to the terminal. For -x, the first
screen ends when the program comes to rest, and a key is the processor time that it takes.
"""

import shutil
import subprocess
import time
from pathlib import Path

import linux
from front_ends import ENVIRONMENT, Display, Pty
from measure import main

RUNS = 5
ARGUMENTS = ("-i", "full", "-s", "out")
DOWN, PAGE_DOWN, END, ESCAPE = "\033OB", "\033[6~", "\033OF", "\033"

# Both go to the top of the drivers, switch modules off, which changes thousands of values, and
# review and undo that. The first letter of a search matches nearly everything.
SCREEN_KEYS = {
    "moving": ["\r", DOWN, PAGE_DOWN, END, "h", "z", "z", "?", "q", "a", "h"],
    "search": ["/", *"e the", "\x15", *"device drivers", "\r", "\r", ESCAPE, "/", *"^modules$", "\r"],
    "answer": ["n", "c", END, "h", "u", "r", "u", "/", *"btrfs", "\r", "n", "y"],
}
WINDOW_KEYS = {
    "moving": ["Right", "Down", "Down", "Up", "Left", "Left"],
    "search": ["slash", *"et", "BackSpace", "BackSpace", *"btrfs", "Return"],
    "answer": ["n", "y", "ctrl+z", "ctrl+Z"],
    "long menus": ["slash", *"lm75", "Return", "n", "Next"],
}


def until_quiet(terminal, start):
    """Milliseconds from `start` to the last output."""
    end = None
    while terminal.receive(0.04 if end else 5):
        end = time.perf_counter()
    return 1000 * (end - start)


def run_screen(bench):
    start = time.perf_counter()
    terminal = Pty(bench.work, bench.program("cmlconfigure"), "-c", *ARGUMENTS, size=(120, 40))
    try:
        terminal.expect(b"quit")
        times = {"first": [1000 * (time.perf_counter() - start)]}
        time.sleep(0.2)  # the quickest that a person reacts
        for kind, keys in SCREEN_KEYS.items():
            for key in keys:
                start = time.perf_counter()
                terminal.send(key.encode())
                times.setdefault(kind, []).append(until_quiet(terminal, start))
        return times
    finally:
        terminal.close()


def come_to_rest(process, seconds):
    """Waits until a process has been idle that long. Returns when it stopped, and its processor time."""
    stopped, used = time.perf_counter(), None
    while time.perf_counter() - stopped < seconds:
        now = int(Path(f"/proc/{process.pid}/schedstat").read_text().split()[0]) / 1e6
        if now != used:
            stopped, used = time.perf_counter(), now
        time.sleep(0.002)
    return stopped, used


def run_window(bench, display):
    start = time.perf_counter()
    process = subprocess.Popen([bench.program("cmlconfigure"), "-x", *ARGUMENTS], cwd=bench.work,
                               env={**ENVIRONMENT, "DISPLAY": display.name}, stdin=subprocess.DEVNULL)
    try:
        stopped, before = come_to_rest(process, 0.3)
        times = {"first": [1000 * (stopped - start)]}
        for kind, keys in WINDOW_KEYS.items():
            for key in keys:
                display.run("xdotool", "key", key)
                used = come_to_rest(process, 0.06)[1]
                times.setdefault(kind, []).append(used - before)
                before = used
        if not display.run("xdotool", "search", "--name", r"^\*Linux"):
            raise SystemExit("the window did not take the keys")
        return times
    finally:
        process.kill()
        process.wait()


def report(bench, option, runs, keys, first_screen):
    least = {kind: [min(samples) for samples in zip(*(run[kind] for run in runs))] for kind in runs[0]}
    bench.report(f"screens: {option}, first screen", least["first"][0], "ms", first_screen)
    for kind in keys:
        slowest, key = max(zip(least[kind], keys[kind]))
        bench.report(f"screens: {option}, slowest key, {kind}", slowest, "ms", 16,
                     baseline=f"{key!r}; median {sorted(least[kind])[len(least[kind]) // 2]:.1f} ms")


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
