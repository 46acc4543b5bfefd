"""The tty dialogue on a real pseudo-terminal: editing, completion, signals and colour."""

import os
import pty
import re
import select
import signal
import subprocess
import tempfile
import termios
import unittest
from pathlib import Path

from front_ends import until

STARTER = Path(__file__).resolve().parents[2] / "rules/starter.cml"


class Dialogue(unittest.TestCase):
    def start(self, *arguments, **environment):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        subprocess.run(["cmlcompile", STARTER], cwd=self.folder, check=True)
        (self.folder / "earlier.config").write_text("CONFIG_PORT=8080\n")
        self.child, self.terminal = pty.fork()
        if self.child == 0:
            os.chdir(self.folder)
            os.environ.pop("NO_COLOR", None)
            os.environ.update({"TERM": "xterm", "INPUTRC": "/dev/null", "LC_ALL": "C.UTF-8", **environment})
            os.execvp("cmlconfigure", ["cmlconfigure", *arguments])
        self.addCleanup(os.close, self.terminal)
        self.unread = ""
        return self.expect(r"\(NETWORK\) y/n \[y\]: ")

    def enterContext(self, manager):
        self.addCleanup(manager.__exit__, None, None, None)
        return manager.__enter__()

    def expect(self, pattern):
        """Returns all that was printed, up to the end of the match."""
        while not (match := re.search(pattern, self.unread)):
            self.assertTrue(select.select([self.terminal], [], [], 30)[0], f"no {pattern!r} in {self.unread!r}")
            self.unread += os.read(self.terminal, 4096).decode(errors="replace")
        seen, self.unread = self.unread[:match.end()], self.unread[match.end():]
        return seen

    def type(self, keys, then):
        os.write(self.terminal, keys.encode())
        return self.expect(then)

    def finish(self, keys):
        os.write(self.terminal, keys.encode())

        def ending():
            child, status = os.waitpid(self.child, os.WNOHANG)
            return child and [os.waitstatus_to_exitcode(status)]
        return until(ending, lambda: f"still running after {keys!r}")[0]

    def test_answers_give_the_same_file_as_batch(self):
        self.start()
        self.type("\r", r"\(TLS\).*: ")
        self.assertIn("CRYPTO=y: required by TLS=y", self.type("y\r", r"\[443\]: "))
        self.type("70000\r", r"outside the legal values[\s\S]*\[443\]: ")
        self.type("84x\x7f43\r", r"\(CRYPTO\).*: ")
        self.type("\r", "last question.*: ")
        self.type("\r", r"Save to \[config.out\]: ")
        self.assertEqual(self.finish("\r"), 0)
        batch = subprocess.run(["cmlconfigure", "-b", "--set", "TLS", "--set", "PORT=8443", "-s", "-"],
                               cwd=self.folder, capture_output=True, check=True).stdout
        self.assertEqual((self.folder / "config.out").read_bytes(), batch)

    def test_tab_completes_names_and_files_and_history_recalls(self):
        self.start()
        self.type("i ear\t\r", r"Loaded earlier.config[\s\S]*\(NEW\): ")
        self.type("g po\t\r", r"\(PORT\) 1 to 65535 \[8080\]: ")
        self.type("p\r", r"\(TLS\).*: ")
        self.type("\x1b[A\r", r"\(PORT\).*: ")
        self.type("q\r", "lose the unsaved changes")
        self.assertEqual(self.finish("y\r"), 0)

    def test_interrupting_asks_before_anything_is_lost(self):
        self.start("-s", "out")
        self.type("n\r", r"\(CRYPTO\).*: ")
        for key in ("half typed\x03", "\x04"):
            self.type(key, "lose the unsaved changes.*: ")
            self.type(key[-1], r"\(CRYPTO\).*: ")
        self.type("\x03", "lose the unsaved changes.*: ")
        self.assertEqual(self.finish("s\r"), 0)
        self.assertIn("CONFIG_NETWORK=n", (self.folder / "out").read_text())

    def test_interrupting_with_nothing_to_lose_just_ends(self):
        self.start()
        self.assertEqual(self.finish("\x03"), 0)

    def test_quitting_asks_while_the_output_is_missing(self):
        self.start("-s", "out")
        self.type("q\r", "lose the unsaved changes.*: ")
        self.assertEqual(self.finish("y\r"), 0)
        self.assertFalse((self.folder / "out").exists())

    def test_a_failed_save_keeps_the_dialogue_open(self):
        self.start("-s", "nowhere/out")
        self.type("x\r", r"cannot write nowhere/out[\s\S]*\(NETWORK\).*: ")
        self.type("s here\r", r"Saved here[\s\S]*: ")
        self.type("q\r", "lose the unsaved changes.*: ")
        self.assertEqual(self.finish("y\r"), 0)

    def test_being_killed_restores_the_terminal(self):
        self.start()
        os.kill(self.child, signal.SIGTERM)
        self.assertEqual(self.finish(""), -signal.SIGTERM)
        self.assertTrue(termios.tcgetattr(self.terminal)[3] & termios.ECHO)

    def test_colour_heeds_no_color(self):
        for value, coloured in (("", True), ("1", False)):
            self.assertEqual("\x1b[1m" in self.start(NO_COLOR=value), coloured)
            self.assertEqual(self.finish("q\r"), 0)


if __name__ == "__main__":
    unittest.main()
