"""What happens only on a terminal: the dialogue's offer of a plan, its Tab, and cmlcheck's progress."""

import json
import os
import pty
import select
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

HIDDEN = 'config A\n\tbool "A"\nconfig B\n\tbool "B"\nconfig GOAL\n\tbool "Goal"\n\tdepends on A || B\n'
CHOICE = ('choice\n\tprompt "Link"\nconfig WIRED\n\tbool "Wired"\nconfig RADIO\n\tbool "Radio"\nendchoice\n'
          'config RADAR\n\tbool "Radar"\n')


def pigeons(holes):
    """Rules in which deciding FULL takes the solver far more than a second."""
    seats = [[f"P{pigeon}_{hole}" for hole in range(holes)] for pigeon in range(holes + 1)]
    names = ["FULL", *sum(seats, [])]
    return "\n".join(["symbols main 'Main' " + " ".join(f"{name} '{name}'" for name in names),
                      "start main menu main " + " ".join(names),
                      *("require FULL implies " + " or ".join(row) for row in seats),
                      *("choicegroup " + " ".join(column) for column in zip(*seats))])


class Terminal(unittest.TestCase):
    def start(self, name, rules, *command):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        (self.folder / name).write_text(rules)
        subprocess.run(["cmlcompile", name], cwd=self.folder, check=True)
        self.terminal, far_end = pty.openpty()
        self.addCleanup(os.close, self.terminal)
        self.child = subprocess.Popen(command, cwd=self.folder, stdin=far_end, stdout=far_end, stderr=far_end,
                                      env=dict(os.environ, TERM="dumb", INPUTRC="/dev/null"))
        self.addCleanup(self.child.kill)
        os.close(far_end)

    def type(self, keys, then):
        os.write(self.terminal, keys.encode())
        seen = ""
        while then not in seen:
            self.assertTrue(select.select([self.terminal], [], [], 60)[0], f"no {then!r} in {seen!r}")
            seen += os.read(self.terminal, 4096).decode()
        return seen

    def reach_offer(self):
        self.start("Kconfig", HIDDEN, "cmlconfigure", "--minimal", "out")
        self.type("", "(A) y/n [n]: ")
        self.type("g GOAL\n", "(hidden): ")
        self.assertIn("A=y (A)", self.type("y\n", "Apply this plan? y/n [n]: "))

    def answer_offer(self, reply, then):
        self.reach_offer()
        return self.finish(reply, then)

    def finish(self, reply, then):
        self.type(reply, then)
        os.write(self.terminal, b"x\n")
        self.assertEqual(self.child.wait(60), 0)
        return (self.folder / "out").read_text()

    def test_an_accepted_plan_is_applied(self):
        self.assertEqual(self.answer_offer("y\n", "[x]: "), "CONFIG_A=y\nCONFIG_GOAL=y\n")

    def test_the_next_plan_can_be_applied(self):
        self.assertEqual(self.answer_offer("+\ny\n", "[x]: "), "CONFIG_B=y\nCONFIG_GOAL=y\n")

    def test_after_the_last_plan_comes_the_first(self):
        self.assertEqual(self.answer_offer("+\n+\ny\n", "[x]: "), "CONFIG_A=y\nCONFIG_GOAL=y\n")

    def test_a_declined_plan_changes_nothing(self):
        self.assertEqual(self.answer_offer("\n", "(hidden): "), "")

    def test_a_command_runs_and_the_plan_still_waits(self):
        for command, output in (("?", "no help"), ("w A", "A=n"), ("/goal", "GOAL=n"), ("h", "show this list"),
                                ("s copy", "copy"), ("g A", "First answer"), ("u", "First answer"),
                                ("yikes", "First answer")):
            with self.subTest(command):
                self.reach_offer()
                self.assertIn(output, self.type(command + "\n", "Apply this plan? y/n [n]: "))
                self.assertEqual(self.finish("y\n", "[x]: "), "CONFIG_A=y\nCONFIG_GOAL=y\n")

    def test_x_at_a_plan_saves_without_it(self):
        self.reach_offer()
        os.write(self.terminal, b"x\n")
        self.assertEqual(self.child.wait(60), 0)
        self.assertEqual((self.folder / "out").read_text(), "")

    def test_q_at_a_plan_can_be_taken_back(self):
        self.reach_offer()
        self.type("q\n", "to save first [n]: ")
        self.type("n\n", "Apply this plan? y/n [n]: ")
        self.type("q\n", "to save first [n]: ")
        os.write(self.terminal, b"y\n")
        self.assertEqual(self.child.wait(60), 0)
        self.assertFalse((self.folder / "out").exists())

    def test_tab_completes_only_the_members_of_a_choice(self):
        for begun in ("ra", "CONFIG_R"):
            with self.subTest(begun):
                self.start("Kconfig", CHOICE, "cmlconfigure", "--minimal", "out")
                self.type("", "Choose 1-2 [1]: ")
                self.assertEqual(self.finish(begun + "\t\n", "(RADAR) y/n [n]: "), "CONFIG_RADIO=y\n")

    def test_findings_show_at_once_and_outlast_an_interruption(self):
        rules = "symbols EARLY 'Early'\nmenu main EARLY\nrequire EARLY == n\n" + pigeons(16)
        self.start("rules.cml", rules, "cmlcheck", "--time-limit", "600", "--json", "found")
        self.type("", "EARLY can never be on")
        self.child.send_signal(signal.SIGINT)
        self.assertIn("interrupted", self.type("", "1 dead"))
        self.assertEqual(self.child.wait(60), -signal.SIGINT)
        found = json.loads((self.folder / "found").read_text())
        self.assertEqual(([finding["symbol"] for finding in found["findings"]], found["undecided"]), (["EARLY"], []))
        self.assertTrue(found["interrupted"])

    def test_a_long_check_shows_its_progress(self):
        self.start("rules.cml", pigeons(16), "cmlcheck", "--only", "dead", "--time-limit", "1")
        self.assertRegex(self.type("", "1 undecided"), r"\rchecking dead +\d+ of \d+")
        self.assertEqual(self.child.wait(60), 3)


if __name__ == "__main__":
    unittest.main()
