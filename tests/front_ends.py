"""Ways to run cmlconfigure as a person does: in tmux, on a bare pty, and under Xvfb."""

import ctypes
import fcntl
import os
import select
import shlex
import shutil
import struct
import subprocess
import sys
import tempfile
import termios
import time

PATIENCE = 30
ENVIRONMENT = {
    **{name: value for name, value in os.environ.items()
       if name not in ("CML2OPTIONS", "DISPLAY", "NO_COLOR", "TMUX", "LINES", "COLUMNS")},
    "LC_ALL": "C.UTF-8", "TERM": "xterm", "BROWSER": "false"}


def need(*programs):
    """Skips the whole script if a program is not installed."""
    for program in programs:
        if not shutil.which(program):
            print(f"{program} is not installed")
            sys.exit(77)


def until(condition, describe):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(describe())
        time.sleep(0.01)
    return result


class Tmux:
    """cmlconfigure -c in a tmux server of its own. When it ends, the pane shows its status."""

    def __init__(self, folder, *arguments, size=(80, 24), **environment):
        self.socket = tempfile.mktemp(dir=folder)
        command = ["env", "TERM=screen", *(f"{name}={value}" for name, value in environment.items()),
                   "cmlconfigure", "-c", *arguments]
        self.tmux("new-session", "-d", "-c", folder, "-x", size[0], "-y", size[1],
                  "sh", "-c", f'{shlex.join(command)}; echo "status $?"; read line')
        self.expect("H keys")

    def tmux(self, *words):
        return subprocess.run(["tmux", "-u", "-f", os.devnull, "-S", self.socket, *map(str, words)],
                              env=ENVIRONMENT, check=True, capture_output=True, encoding="utf-8").stdout

    def close(self):
        self.tmux("kill-server")

    def press(self, keys):
        """Keys by their names in tmux, parted by spaces."""
        self.tmux("send-keys", *keys.split())

    def type(self, text):
        self.tmux("send-keys", "-l", "--", text)

    def text(self, *options):
        return self.tmux("capture-pane", "-p", *options)

    def expect(self, *present, absent=()):
        """Waits for a screen that has all of some texts and none of others, and returns it."""
        def screen():
            text = self.text()
            return all(p in text for p in present) and not any(a in text for a in absent) and text
        return until(screen, lambda: f"wanted {present} without {absent} in:\n{self.text()}")


class Pty:
    """A command on a terminal of its own, whose output is kept as bytes."""

    def __init__(self, folder, *command, size=(80, 24), stdout=None, **environment):
        self.master, self.slave = os.openpty()
        fcntl.ioctl(self.slave, termios.TIOCSWINSZ, struct.pack("4H", size[1], size[0], 0, 0))
        self.first_modes = self.modes()
        self.output = b""
        self.process = subprocess.Popen(command, cwd=folder, env={**ENVIRONMENT, **environment},
                                        stdin=self.slave, stdout=stdout or self.slave,
                                        stderr=self.slave, start_new_session=True)

    def close(self):
        self.process.kill()
        self.process.wait()
        for descriptor in (self.master, self.slave):
            if descriptor is not None:
                os.close(descriptor)

    def hang_up(self):
        os.close(self.master)
        self.master = None

    def modes(self):
        return termios.tcgetattr(self.slave)

    def send(self, keys):
        os.write(self.master, keys)

    def receive(self, seconds):
        """Returns whether anything came."""
        ready = select.select([self.master], [], [], seconds)[0]
        self.output += os.read(self.master, 1 << 16) if ready else b""
        return bool(ready)

    def expect(self, text):
        while text not in self.output:
            if not self.receive(PATIENCE):
                raise AssertionError(f"wanted {text} in {self.output}")

    def status(self):
        until(lambda: not self.receive(0) and self.process.poll() is not None, lambda: self.output)
        while self.receive(0.05):
            pass
        return self.process.returncode


class Display:
    """An X server of our own."""

    def __init__(self):
        self.server = subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x800x24", "-nolisten", "tcp", "-noreset"],
            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.name = ":" + self.server.stdout.readline().strip()

    def add_key(self, character):
        """Puts a Latin-1 character on the keyboard for good.

        For one that is not there, xdotool borrows a key and gives it back at once, so a program
        that is slow to read the key finds it blank again.
        """
        unused_key = 248
        xlib = ctypes.CDLL("libX11.so.6")
        xlib.XOpenDisplay.restype = ctypes.c_void_p
        connection = ctypes.c_void_p(xlib.XOpenDisplay(self.name.encode()))
        assert connection, f"cannot open the display {self.name}"
        xlib.XChangeKeyboardMapping(connection, unused_key, 2, (ctypes.c_ulong * 2)(*[ord(character)] * 2), 1)
        xlib.XCloseDisplay(connection)

    def close(self):
        self.server.terminate()
        self.server.communicate()

    def run(self, *command):
        return subprocess.run([*map(str, command)], env={**ENVIRONMENT, "DISPLAY": self.name},
                              capture_output=True, encoding="utf-8", timeout=PATIENCE).stdout


class Window:
    """cmlconfigure -x. It is watched through the titles of its windows, and the files it writes."""

    def __init__(self, folder, display, *arguments, **environment):
        self.display = display
        # Tcl and the X libraries keep what they allocate until the process ends.
        self.process = subprocess.Popen(
            ["cmlconfigure", "-x", *arguments], cwd=folder, stdin=subprocess.DEVNULL,
            env={**ENVIRONMENT, "DISPLAY": display.name, "ASAN_OPTIONS": "detect_leaks=0", **environment})
        self.id = self.expect(".")

    def close(self):
        self.process.kill()
        self.process.wait()

    def xdotool(self, *words):
        return self.display.run("xdotool", *words).strip()

    def press(self, keys):
        """Keys by their names in X, parted by spaces."""
        self.xdotool("key", *keys.split())

    def type(self, text):
        self.xdotool("type", "--", text)

    def title(self):
        return self.xdotool("getwindowname", self.id)

    def expect(self, title):
        """Waits until a window whose title matches has the keyboard, and returns it."""
        def window():
            focus = self.xdotool("getwindowfocus", "-f")
            return focus in self.xdotool("search", "--onlyvisible", "--name", title).split() and focus
        return until(window, lambda: f"no window is called {title}; status {self.process.poll()}")

    def await_list(self):
        """Waits until the list of a combobox has dropped down."""
        until(lambda: self.xdotool("search", "--onlyvisible", "--class", "ComboboxPopdown"), lambda: "no list")

    def status(self):
        self.process.wait(PATIENCE)
        return self.process.returncode
