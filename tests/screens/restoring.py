"""However cmlconfigure -c ends, the terminal is left as it was found."""

import signal
import unittest

from front_ends import Pty
from workspace import Workspace

ORDINARY_SCREEN, OWN_SCREEN = b"\033[?1049l", b"\033[?1049h"
MOUSE_OFF = b"1000l"


class Restoring(Workspace):
    def open(self, *arguments, **options):
        terminal = self.start(Pty, "cmlconfigure", "-c", *arguments, **options)
        terminal.expect(b"quit")
        self.assertNotEqual(terminal.modes(), terminal.first_modes)
        return terminal

    def check(self, terminal, status):
        self.assertEqual(terminal.status(), status)
        self.assertEqual(terminal.modes(), terminal.first_modes)
        ending = terminal.output.rpartition(OWN_SCREEN)[2]
        self.assertIn(ORDINARY_SCREEN, ending)
        self.assertIn(MOUSE_OFF, ending)

    def test_after_the_keys_that_leave(self):
        for keys in (b"qn", b"xy", b"q", b"\x03", b"y\x03n", b"yX"):
            with self.subTest(keys):
                terminal = self.open("-s", "out")
                terminal.send(keys)
                self.check(terminal, 0)

    def test_after_a_signal(self):
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGUSR1):
            with self.subTest(number):
                terminal = self.open()
                terminal.process.send_signal(number)
                self.check(terminal, -number)

    def test_a_terminal_that_goes_away_ends_the_program_even_in_a_dialog(self):
        terminal = self.open("-s", "out")
        terminal.send(b"yq")
        terminal.expect(b"discard")
        terminal.hang_up()
        self.assertEqual(terminal.process.wait(30), 1)
        self.assertFalse((self.folder / "out").exists())

    def test_standard_output_gets_the_configuration_once_and_nothing_else(self):
        with open(self.folder / "piped", "wb") as piped:
            terminal = self.open("-s", "-", stdout=piped)
        terminal.send(b"ysX")
        self.check(terminal, 0)
        batch = self.run_program("cmlconfigure", "-b", "--set", "SMP", "-s", "-")
        self.assertEqual(self.read("piped"), batch.stdout)


if __name__ == "__main__":
    unittest.main()
