"""cmlconfigure -c, as it looks in tmux."""

import re
import unicodedata
import unittest

from front_ends import Tmux, need
from workspace import Workspace


def columns(text):
    return sum(2 if unicodedata.east_asian_width(c) == "W" else 1 for c in text)


class Moving(Workspace):
    def test_the_first_screen_has_the_path_the_list_and_the_pane(self):
        text = self.start(Tmux).expect("[ ] Several processors", "(4) Most processors", "Drivers  --->",
                                       "Processor (Old processor)", "SMP=n: not answered", "Spreads the work")
        self.assertEqual(text.splitlines()[0].strip(), "Test [exit] $rules")

    def test_every_way_into_and_out_of_a_menu(self):
        screen = self.start(Tmux)
        screen.press("End")
        for enter, leave in (("Enter", "Escape"), ("Right", "Left"), ("l", "x")):
            screen.press(enter)
            screen.expect("$rules › Drivers", "[ ] Networking")
            screen.press(leave)
            screen.expect("drivers, menu", absent=["›"])

    def test_keys_and_the_wheel_move_in_a_long_list(self):
        names = [f"S{n}" for n in range(40)]
        self.compile("rules.cml", "symbols " + " ".join(f'{name} "Item"' for name in names) +
                     "\nmenu main " + " ".join(names) + "\n")
        screen = self.start(Tmux)
        for keys, name in (("j Down j k", "MODULES"), ("NPage", "S7"), ("End Up", "S38"),
                           ("PPage", "S25"), ("Home", "SMP")):
            screen.press(keys)
            screen.expect(f"─ {name}, ")
        for button, name in ((65, "CPUS"), (64, "SMP"), (0, "APIC")):  # down, up, and a click on line 3
            screen.type("\033[M" + "".join(chr(32 + number) for number in (button, 9, 3)))
            screen.expect(f"─ {name}, ")

    def test_the_letters_of_an_unknown_key_are_not_commands(self):
        screen = self.start(Tmux)
        screen.type("\033[9;9y\033[9;9B")
        screen.expect("─ APIC, ", "[ ] Several processors")

    def test_search_narrows_with_each_key_and_jumps(self):
        screen = self.start(Tmux)
        screen.type("/proc")
        screen.expect("Search: 1 of 5")
        screen.type(" NEW")
        screen.expect("Search: 1 of 1", "New processor")
        screen.press("Enter")
        screen.expect("$rules › Processor", "─ NEW, bool")

    def test_search_covers_help_and_hidden_and_derived_symbols(self):
        screen = self.start(Tmux)
        for query, hit in (("zebras", "APIC"), ("CONFIG_WIFI=m", "WIFI"), ("^big$", "BIG"), ("CAFÉ", "WIDE")):
            screen.press("/")
            screen.type(query)
            screen.expect("Search: 1 of 1", f"─ {hit}, ")
            screen.press("Enter")
            screen.expect(f"─ {hit}, ", absent=["Search"])

    def test_suppressed_symbols_come_and_go(self):
        screen = self.start(Tmux)
        screen.press("End Enter z j")
        screen.expect("Wireless", "hidden", "Hidden: needs")
        screen.press("z")
        screen.expect("─ DISK, ", absent=["Wireless"])

    def test_kconfig_nests_as_its_users_expect(self):
        self.compile("Kconfig")
        screen = self.start(Tmux)
        screen.expect("-*- Block layer  --->", "[ ] Under a symbol", absent=["Disk driver", "uning", "SILENT"])
        screen.press("y j j j j y")
        screen.expect("[*] Block layer  --->", "[ ]   Card on the bus", "Tuning  --->", absent=["Inner"])


class Answering(Workspace):
    def test_side_effects_show_at_once_and_undo_and_redo(self):
        screen = self.start(Tmux)
        screen.press("y")
        text = screen.expect("APIC=y: required by SMP=y", "[modified]")
        self.assertRegex(text, r"\[\*\] Interrupt controller +deduced")
        screen.press("End u")
        screen.expect("Undid SMP=y", "[ ] Interrupt controller", "─ SMP, ", absent=["[modified]"])
        screen.press("r")
        screen.expect("Redid SMP=y", "[*] Interrupt controller")
        screen.press("c")
        self.assertRegex(screen.expect("Changes since loading: 1 of 2"), "was n +APIC")

    def test_space_goes_round_a_trit(self):
        screen = self.start(Tmux)
        screen.press("End Enter j")
        for state in "M* ":
            screen.press("Space")
            screen.expect(f"<{state}> Disk")

    def test_a_refused_number_stays_in_its_field(self):
        screen = self.start(Tmux)
        screen.press("j j j Enter 99 Enter")
        screen.expect("> 99", "CPUS=99 is refused", "1 to 64")
        screen.press("BSpace Enter")
        screen.expect("(9) Most processors")

    def test_a_frozen_symbol_is_marked_and_stays(self):
        screen = self.start(Tmux, "-D", "SMP=n")
        screen.press("y")
        self.assertRegex(screen.expect("SMP=y is refused", absent=["[modified]"]), "- - Several processors +frozen")

    def test_one_key_applies_the_plan_for_a_hidden_symbol(self):
        self.need_solver()
        self.compile("Kconfig")
        screen = self.start(Tmux)
        screen.press("/ card Enter y")
        screen.expect("Enter apply", "BUS=y")
        screen.press("Enter")
        screen.expect("[*] Bus", "[*]   Card on the bus")
        screen.press("u")
        screen.expect("[ ] Bus", absent=["[modified]"])

    def test_plans_come_in_turn_with_their_effects(self):
        self.need_solver()
        self.compile("Kconfig.plans")
        screen = self.start(Tmux)
        screen.press("/ card Enter y")
        screen.expect("BUS=y", "it changes no other value")
        screen.press("+")
        screen.expect("FS=y", "CRC=y: selected by FS", absent=["BUS=y"])
        screen.press("+")
        screen.expect("There is no other plan", "BUS=y")
        screen.press("+")
        screen.expect("FS=y", absent=["BUS=y"])
        screen.press("Enter")
        screen.expect("[*] File system", "[ ] Bus")

    def test_with_fix_a_plan_is_applied_unasked(self):
        self.need_solver()
        self.compile("Kconfig")
        screen = self.start(Tmux, "--fix")
        screen.press("/ card Enter y")
        screen.expect("[*] Bus", "[*]   Card on the bus", absent=["Enter apply"])

    def test_d_brings_the_default_back(self):
        screen = self.start(Tmux, "--set", "SMP")
        screen.expect("[*] Several processors")
        screen.press("d")
        screen.expect("[ ] Several processors", "SMP=n: not answered")

    def test_h_explains_and_x_asks_before_it_leaves_the_top_menu(self):
        screen = self.start(Tmux, "-s", "out")
        screen.press("h")
        screen.expect("Visible: yes")
        screen.press("Escape")
        screen.expect(absent=["Visible: yes"])
        screen.press("y x")
        screen.expect("have not been saved")
        screen.press("n")
        screen.expect("status 0")
        self.assertFalse((self.folder / "out").exists())

    def test_quitting_asks_if_the_file_lacks_what_the_screen_shows(self):
        self.write("out", "CONFIG_SMP=n\n")
        screen = self.start(Tmux, "-i", "out", "-s", "out")
        screen.press("q")
        screen.expect("have not been saved")

    def test_a_plan_for_a_refusal_can_be_declined(self):
        self.need_solver()
        self.compile("Kconfig")
        screen = self.start(Tmux, "--set", "FS")
        screen.press("j n")
        screen.expect("CRC=n is refused", "FS=n", "Enter apply")
        screen.press("Escape")
        screen.expect("-*- Checksums", "[*] File system", absent=["Enter apply"])


class Files(Workspace):
    def test_loading_marks_what_is_new_and_what_is_frozen(self):
        self.write("some.config", "CONFIG_SMP=n\nCONFIG_GONE=y\n")
        self.write("other.config", "CONFIG_APIC=y\n")
        screen = self.start(Tmux)
        screen.press("i absent Enter")
        screen.expect("cannot read absent")
        screen.press("C-u so Tab Enter")
        text = screen.expect("Loaded some.config", "no symbol 'CONFIG_GONE'")
        self.assertRegex(text, r"Several processors *\n.*Interrupt controller +new")
        screen.press("I other.config Enter")
        self.assertRegex(screen.expect("Loaded and froze"), r"-\*- Interrupt controller +frozen")
        screen.press("a")
        screen.expect("New questions", "MODULES", absent=["APIC", "SMP"])

    def test_warnings_from_the_command_line_are_not_covered_up(self):
        self.write("old", "CONFIG_GONE=y\nCONFIG_SMP=y\n")
        self.start(Tmux, "-i", "old").expect("there is no symbol 'CONFIG_GONE' [unknown-name] (old:1)")

    def test_quitting_asks_and_a_failed_save_loses_nothing(self):
        screen = self.start(Tmux, "-s", "absent/out")
        screen.press("y q")
        screen.expect("have not been saved")
        screen.press("y")
        screen.expect("Nothing was saved", "[*] Several processors")
        screen.press("S out Enter")
        screen.expect("Saved out.", absent=["[modified]"])
        screen.press("n q n")
        screen.expect("status 0")
        self.assertIn("CONFIG_SMP=y", self.read("out"))

    def test_saving_asks_where_if_nobody_has_said(self):
        screen = self.start(Tmux)
        screen.press("y X mine Enter")
        screen.expect("Saved mine.", "status 0")
        self.assertIn("CONFIG_APIC=y", self.read("mine"))


class Terminals(Workspace):
    def test_resizing_lays_out_afresh_even_under_a_dialog(self):
        screen = self.start(Tmux)
        screen.press("?")
        screen.expect("Why")
        screen.tmux("resize-window", "-x", 20, "-y", 5)
        screen.expect("Too small")
        screen.tmux("resize-window", "-x", 170, "-y", 40)
        screen.expect("Why")
        screen.press("q")
        text = screen.expect("H keys", absent=["Why"])
        self.assertRegex(text.splitlines()[1], "Several processors.*│─ SMP, bool")
        self.assertIn("H keys", text.splitlines()[39])

    def test_wide_characters_keep_the_columns_straight(self):
        screen = self.start(Tmux, size=(110, 24))
        screen.press("End Enter")
        lines = screen.expect("$rules › Drivers", "DISK", "WIDE", "日本語の設定 café").splitlines()
        self.assertEqual(columns(lines[3].partition("WIDE")[0]), lines[2].index("DISK"))

    def test_an_ascii_locale_gets_no_stray_bytes(self):
        screen = self.start(Tmux, LC_ALL="C")
        screen.press("End Enter")
        screen.expect("$rules > Drivers", "?????? caf?")

    def test_a_foreign_key_leaves_the_keyboard_alive_in_an_ascii_locale(self):
        screen = self.start(Tmux, LC_ALL="C")
        screen.type("é")
        screen.press("y")
        screen.expect("[*] Several processors")

    def test_control_characters_are_spelt_out(self):
        self.compile("Kconfig", 'config EVIL\n\tbool "a\033[2Jb"\n\thelp\n\t  c\033]0;d\a\n')
        screen = self.start(Tmux)
        screen.press("End")
        screen.expect(r"a\x1b[2Jb", r"c\x1b]0;d\x07")

    def test_without_colour_the_cursor_is_in_reverse(self):
        colour = re.compile(r"\033\[(\d+;)*[34][0-7]m")
        self.assertRegex(self.start(Tmux).text("-e"), colour)
        text = self.start(Tmux, NO_COLOR="1").text("-e")
        self.assertNotRegex(text, colour)
        self.assertRegex(text.splitlines()[1], r"\033\[(0;)?7m.*Several")


if __name__ == "__main__":
    need("tmux")
    unittest.main()
