"""The same answers give the same bytes through every front end. The arguments name those built."""

import shutil
import sys
import unittest

from front_ends import Display, Tmux, Window
from workspace import Workspace

BUILT = sys.argv[1:]
HOST = 'a "b" $c [d] é'
ANSWERS = {"SMP": "y", "CPUS": "16", "HOST": HOST, "SPEED": "2", "NEW": "y", "NET": "y", "WIFI": "m"}
OUTPUTS = ("-s", "out", "-h", "out.h", "--json", "out.json", "--minimal", "out.min")


class SameFiles(Workspace):
    def take_files(self):
        files = {path: (self.folder / path).read_bytes() for path in OUTPUTS[1::2]}
        for path in files:
            (self.folder / path).unlink()
        return files

    def setUp(self):
        super().setUp()
        self.run_program("cmlconfigure", "-b", *(f"--set={n}={v}" for n, v in ANSWERS.items()), *OUTPUTS)
        self.assertIn("CONFIG_WIFI=m", self.read("out"))
        self.batch = self.take_files()

    def test_dialogue(self):
        replies = "".join(f"g {name}\n{name if name == 'NEW' else value}\n" for name, value in ANSWERS.items())
        self.run_program("cmlconfigure", "-t", *OUTPUTS, stdin=replies + "x\n")
        self.assertEqual(self.take_files(), self.batch)

    @unittest.skipUnless("screen" in BUILT and shutil.which("tmux"), "it needs the full screen and tmux")
    def test_screen(self):
        screen = self.start(Tmux, *OUTPUTS)
        screen.press("y j j j Enter 16 Enter j Enter")
        screen.type(HOST)
        screen.press("Enter j Enter j Enter j Enter j Enter j Enter Space j m X")
        screen.expect("status 0")
        self.assertEqual(self.take_files(), self.batch)

    @unittest.skipUnless("window" in BUILT and shutil.which("Xvfb") and shutil.which("xdotool"),
                         "it needs the window, Xvfb and xdotool")
    def test_window(self):
        display = Display()
        self.addCleanup(display.close)
        display.add_key("é")
        window = self.start(Window, display, *OUTPUTS)
        window.press("y Down Down Down Return 1 6 Return Down Return")
        window.type(HOST)
        window.press("Return Down Return")
        window.await_list()
        window.press("Down Return")
        window.expect(".")
        window.press("Down Right Down Down space Down Right Down space Down m ctrl+X")
        self.assertEqual(window.status(), 0)
        self.assertEqual(self.take_files(), self.batch)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
