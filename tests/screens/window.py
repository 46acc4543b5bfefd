"""cmlconfigure -x, under Xvfb."""

import base64
import shutil
import unittest

from front_ends import Display, Window, need, until
from workspace import Workspace

XPM = b'''/* XPM */
static char *icon[] = {
/* "width" height colours characters */
"3 2 2 2",
"   c None",
"r. s mark c dark red m black",
"r.  r.",
"  r.  "};
'''
GIF = base64.b64decode("R0lGODlhAQABAIAAAP8AAAAAACwAAAAAAQABAAACAkQBADs=")
URL = "http://docs.invalid/a?b=$(touch${IFS}shell)&c=[exec];`id`|'x'%s"


class WindowTest(Workspace):
    @classmethod
    def setUpClass(cls):
        cls.display = Display()
        cls.addClassCleanup(cls.display.close)

    def open(self, *arguments, **environment):
        return self.start(Window, self.display, *arguments, **environment)

    def saved(self, window):
        window.press("ctrl+X")
        self.assertEqual(window.status(), 0)
        return self.read("out")

    def test_the_title_has_the_banner_and_follows_undo_and_redo(self):
        window = self.open("-s", "out")
        self.assertEqual(window.title(), "Test [exit] $rules - out")
        for keys, title in (("y", r"^\*Test"), ("ctrl+z", "^Test"), ("ctrl+Z", r"^\*Test"), ("ctrl+s", "^Test")):
            window.press(keys)
            window.expect(title)
        self.assertIn("CONFIG_APIC=y", self.read("out"))

    def test_search_finds_help_and_jumps_into_closed_menus(self):
        window = self.open("-s", "out")
        window.press("slash z e b r a Return y ctrl+f d i s k Return m")
        self.assertRegex(self.saved(window), "(?s)CONFIG_APIC=y.*CONFIG_DISK=m")

    def test_text_that_is_typed_and_left_is_kept_and_bad_text_is_not(self):
        window = self.open("-s", "out")
        window.press("Down Down Down Return x Return Escape Down Return n e w")
        self.assertRegex(self.saved(window), '(?s)CONFIG_CPUS=4.*CONFIG_HOST="new"')

    def test_reset_brings_the_default_back(self):
        window = self.open("--set", "SMP", "-s", "out")
        window.press("ctrl+d")
        self.assertIn("# CONFIG_SMP is not set", self.saved(window))

    def test_end_reaches_the_last_of_many_changes(self):
        names = [f"S{n}" for n in range(200)]
        self.compile("rules.cml", "symbols " + " ".join(f'{name} "Item"' for name in names) +
                     "\nmenu main " + " ".join(names) + "\n")
        self.write("all", "".join(f"{name}=y\n" for name in names))
        window = self.open("-s", "out")
        window.press("ctrl+o")
        window.expect("^Load$")
        window.type("all")
        window.press("Return")
        window.expect(r"^\*Test")
        window.press("ctrl+r End n")
        self.assertIn("CONFIG_S198=y\nCONFIG_S199=n\n", self.saved(window))

    def test_closing_unsaved_asks(self):
        window = self.open("-s", "out")
        window.press("y ctrl+q")
        window.expect("^Quit$")
        window.press("Escape")
        window.expect(r"^\*Test")
        window.press("ctrl+q")
        window.expect("^Quit$")
        window.press("d")
        self.assertEqual(window.status(), 0)
        self.assertFalse((self.folder / "out").exists())

    def test_load_and_save_as(self):
        self.write("theirs", "CONFIG_DISK=m\n")
        window = self.open()
        for keys, title, name, then in (("ctrl+o", "^Load$", "theirs", r"^\*Test"),
                                        ("ctrl+S", "^Save as$", "mine", "^Test.* - mine$")):
            window.press(keys)
            window.expect(title)
            window.type(name)
            window.press("Return")
            window.expect(then)
        self.assertIn("CONFIG_DISK=m", self.read("mine"))

    def test_one_key_applies_a_plan(self):
        self.need_solver()
        self.compile("Kconfig")
        window = self.open("-s", "out")
        window.press("slash c a r d Return y")
        window.expect("^Other answers")
        window.press("Return")
        window.expect(r"^\*Small")
        self.assertIn("CONFIG_BUS=y\nCONFIG_CARD=y", self.saved(window))

    def test_the_next_plan_can_be_applied(self):
        self.need_solver()
        self.compile("Kconfig.plans")
        window = self.open("-s", "out")
        window.press("slash c a r d Return y")
        window.expect("^Other answers")
        window.press("n")
        window.expect("^Another way")
        window.press("Return")
        window.expect(r"^\*Small")
        self.assertIn("# CONFIG_BUS is not set\nCONFIG_FS=y\nCONFIG_CRC=y\nCONFIG_CARD=y", self.saved(window))

    def test_a_url_reaches_the_first_browser_that_works_as_it_is(self):
        self.write("browser", '#!/bin/sh\nprintf "%s\\n" "$@" > part && mv part opened\n')
        (self.folder / "browser").chmod(0o755)
        window = self.open(BROWSER="./absent %s:false %s:./browser 100%% 'open(%s)':touch later")

        # The link is on the first line of the help, wherever the fonts put that.
        heights = iter(range(120, 400, 8))

        def click():
            window.xdotool("mousemove", "--window", window.id, 1000, next(heights), "click", 1, "sleep", 0.03)
            return (self.folder / "opened").exists()
        until(click, lambda: "no browser was started")
        self.assertEqual(self.read("opened"), f"100%\nopen({URL})\n")
        self.assertFalse((self.folder / "shell").exists() or (self.folder / "later").exists())

    @unittest.skipUnless(shutil.which("xprop"), "xprop is not installed")
    def test_icons(self):
        dark_red, red = 0xff8b0000, 0xffff0000
        for image, expected in ((XPM, [3, 2, dark_red, 0, dark_red, 0, dark_red, 0]), (GIF, [1, 1, red]),
                                (XPM[:-12], []), (b"GIF89a\xff\xff\xff\xff", [])):
            with self.subTest(image):
                self.compile("rules.cml", f"icon\n{base64.encodebytes(image).decode()}\n")
                window = self.open()
                icon = self.display.run("xprop", "-id", window.id, "-notype", "32c", " $0+", "_NET_WM_ICON")
                self.assertEqual([int(word) for word in icon.replace(",", " ").split() if word.isdigit()], expected)
                window.press("ctrl+q")
                self.assertEqual(window.status(), 0)


if __name__ == "__main__":
    need("Xvfb", "xdotool")
    unittest.main()
