"""A front end that cannot start says why and gives way. The arguments name those that are built."""

import shutil
import sys
import unittest

from front_ends import Pty
from workspace import Workspace

BUILT = sys.argv[1:]
TO_DIALOGUE = "; using the line-by-line dialogue instead"


class Fallbacks(Workspace):
    def copy_without_modules(self):
        (self.folder / "lib/cml").mkdir(parents=True)
        (self.folder / "bin").mkdir()
        return shutil.copy(shutil.which("cmlconfigure"), self.folder / "bin")

    def test_without_readline_a_terminal_still_has_the_dialogue(self):
        terminal = self.start(Pty, self.copy_without_modules(), "-s", "out")
        terminal.expect(b"no line editing")
        terminal.expect(b"(SMP)")
        terminal.send(b"y\rx\r")
        self.assertEqual(terminal.status(), 0)
        self.assertIn("CONFIG_SMP=y", self.read("out"))

    def test_without_its_modules_the_program_names_the_packages_and_goes_on(self):
        self.copy_without_modules()
        done = self.run_program("bin/cmlconfigure", "-x", "-s", "out", stdin="y\nx\n")
        self.assertRegex(done.stderr, "window: .* tk-dev .*\n.*full screen: .* libncurses-dev .*" + TO_DIALOGUE)
        self.assertIn("CONFIG_SMP=y", self.read("out"))

    @unittest.skipUnless(shutil.which("ldd"), "ldd is not installed")
    def test_the_program_itself_needs_none_of_their_libraries(self):
        libraries = self.run_program("ldd", shutil.which("cmlconfigure")).stdout
        self.assertIn("libc.", libraries)
        self.assertNotRegex(libraries, "lib(X11|tk|tcl|ncursesw|readline|jansson)")

    @unittest.skipUnless("screen" in BUILT, "the full screen is not built")
    def test_a_terminal_that_cannot_do_it_gets_the_dialogue(self):
        for options, cause in (({"TERM": "dumb"}, "cannot move its cursor"), ({"TERM": "nonesuch"}, "is unknown"),
                               ({"TERM": ""}, "TERM is not set"), ({"size": (30, 24)}, "40x10 is needed")):
            with self.subTest(cause):
                terminal = self.start(Pty, "cmlconfigure", "-c", **options)
                terminal.expect((cause + TO_DIALOGUE).encode())
                terminal.expect(b"(SMP)")
                terminal.send(b"q\r")
                self.assertEqual(terminal.status(), 0)

    @unittest.skipUnless("screen" in BUILT, "the full screen is not built")
    def test_so_does_a_pipe(self):
        done = self.run_program("cmlconfigure", "-c", "-s", "out", stdin="y\nx\n")
        self.assertIn("standard input is not a terminal" + TO_DIALOGUE, done.stderr)
        self.assertIn("CONFIG_SMP=y", self.read("out"))

    @unittest.skipUnless({"screen", "window"} <= set(BUILT), "not both are built")
    def test_with_no_display_the_window_gives_way_to_the_full_screen(self):
        # The second is no display's name at all, so no connection is tried.
        for display, cause in (("", b"DISPLAY is not set"), ("malformed", b'display "malformed"')):
            with self.subTest(display):
                terminal = self.start(Pty, "cmlconfigure", "-x", "-s", "out", DISPLAY=display,
                                      ASAN_OPTIONS="detect_leaks=0")
                terminal.expect(cause + b"; using the full screen instead")
                terminal.expect(b"save+exit")
                terminal.send(b"X")
                self.assertEqual(terminal.status(), 0)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
