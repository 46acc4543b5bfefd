"""KeePass imports: the formats, where passwords come from, and that secrets stay unseen."""

import os
import pty
import select
import signal
import subprocess
import termios
import unittest

from kdbx_writer import database, entry, group
from workspace import ENVIRONMENT, Workspace

SECRET = "s3cr<et★"
MEMBERS = [
    entry(Title="web", Password=SECRET, history=entry(Title="web", Password="older"),
          **{"api key": "k"}),
    group("Bin", entry(Title="web", Password="deleted")),
    group("2nd floor", entry(Title="import", UserName="u", Password="4711"), group("Empty")),
]
BLANK = dict.fromkeys(["Title", "UserName", "Password", "URL", "Notes"], "")
EXPECTED = {
    "web": dict(BLANK, Title="web", Password=SECRET, **{"api★key": "k"}),
    "★nd★floor": {"import": dict(BLANK, Title="import", UserName="u", Password="4711"), "Empty": {}},
}


class KeePass(Workspace):
    def setUp(self):
        super().setUp()
        self.write("db.kdbx", database(MEMBERS))

    def test_formats(self):
        for options in [dict(version=3), dict(version=3, cipher="twofish", compressed=False),
                        dict(version=3, cipher="chacha20"), dict(compressed=False),
                        dict(kdf="argon2d", cipher="twofish"), dict(kdf="argon2id", cipher="chacha20")]:
            with self.subTest(options):
                self.write("db.kdbx", database(MEMBERS, "pä ss ", **options))
                self.assertEqual(self.value("import(db)", "-P", stdin="pä ss \r\n"), EXPECTED)
                self.assertIn("password is wrong", self.refusal("import(db)", "-P", stdin="no\n"))

    def test_output_compiles_back_and_is_for_its_owner_alone(self):
        self.compile("import(db), Public => 1", "-P", "-o", "secret.cf2", stdin="test")
        self.assertEqual((self.folder / "secret.cf2").stat().st_mode & 0o077, 0)
        self.assertEqual(self.value("import(secret)"), dict(EXPECTED, Public=1))

    def test_damage_anywhere_is_refused(self):
        for version in (3, 4):
            whole = database(MEMBERS, version=version)
            for at in range(0, len(whole) - 64, 23):
                for damaged in whole[:at], whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1:]:
                    self.write("db.kdbx", damaged)
                    self.assertIn("cannot open db.kdbx", self.refusal("import(db)", "-P", stdin="test"))

    def test_endless_key_derivation_is_refused(self):
        for kdf in ("aes", "argon2d"):
            self.write("db.kdbx", database(MEMBERS, kdf=kdf, claimed_rounds=2**62))
            self.assertIn("than the limit", self.refusal("import(db)", "-P", stdin="test"))

    def test_names_that_clash_are_refused(self):
        self.write("db.kdbx", database([entry(Title="a-b"), group("a b")]))
        self.assertIn("two members named 'a★b'", self.refusal("import(db)", "-P", stdin="test"))

    def test_a_password_is_needed_only_for_a_database_that_is_used(self):
        self.assertEqual(self.value("private D => import(db), X => 1"), {"X": 1})
        self.assertIn("use -P or --password-command", self.refusal("import(db)"))
        self.assertIn("no password was given", self.refusal("import(db)", "-P"))

    def test_each_password_is_read_once(self):
        self.write("same.kdbx", database([entry(Title="a", Password="1")]))
        self.write("other.kdbx", database([entry(Title="a", Password="2")], "second"))
        source = "X => [import(db).web.Title, import(same).a.Password, import(other).a.Password]"
        self.assertEqual(self.value(source, "-P", stdin="test\nsecond\n"), {"X": ["web", "1", "2"]})

    def test_password_command(self):
        self.write("a $(b).kdbx", database(MEMBERS, "for a $(b)"))
        command = ["--password-command", 'printf "for %s\\nmore\\n" "$1"']
        self.assertEqual(self.value("import('./a $(b)')", *command), EXPECTED)
        failing = ["--password-command", "exit 3"]
        self.assertIn("command failed with status 3", self.refusal("import(db)", *failing))
        self.assertEqual(self.value("import(db)", *failing, "-P", stdin="test\n"), EXPECTED)

    def test_secrets_appear_in_no_message_or_trace(self):
        self.write("tell", '#!/bin/sh\n[ "$1" = describe ] && echo \'{"arguments": ["anytype"]}\' && '
                   "exit; cat >&2; exit 1\n")
        (self.folder / "tell").chmod(0o755)
        uses = ["fail($S)", 'fail("is ${S}")', "[warn(upcase($S))]", "$S + 1", "join($S, [a, b]) && true",
                "!join(a, [$S])", "$D.$S", "[1].$S", "import($S)", "import(db, $S)", "read($S)",
                "iphost($S)", "/(${S}/", "max([$S, 1])", "if ($S) then 1", "tell($S)", "tell([$D])",
                "{ a => $S, a => b }", "{ a => $S ~> {} }", "{ if (true) then $S }", "-/${S}/",
                "if ($S =~ /(.*)/) then -match(1)",
                "if ($D.★nd★floor.import.Password =~ /(.*)/) then !sum([match(1) * 1])"]
        source = "private D => import(db), private S => $D.web.Password\n" + "".join(
            f"X{n} => {use}\n" for n, use in enumerate(uses))
        messages = self.refusal(source, "-P", "-Deval", "-F", ".", stdin="test")
        self.assertGreaterEqual(messages.count("error:"), len(uses))
        self.assertIn("Password is <secret>", messages)
        self.assertNotRegex(messages.lower(), "s3cr|4711")

    def at_a_terminal(self, keys):
        """Types at the prompt. Returns the status and the screen, once echo is seen to be back."""
        self.write("main.cf2", "X => import(db).web.Title")
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        child = subprocess.Popen(["cf2compile", "-P", "main"], cwd=self.folder, env=ENVIRONMENT,
                                 stdin=theirs, stdout=theirs, stderr=theirs, start_new_session=True)
        self.addCleanup(child.kill)
        screen = b""
        while b"Password for db.kdbx: " not in screen:
            self.assertTrue(select.select([ours], [], [], 30)[0], screen)
            screen += os.read(ours, 1000)
        os.write(ours, keys)
        status = child.wait(30)
        while select.select([ours], [], [], 0.2)[0]:
            screen += os.read(ours, 1000)
        self.assertTrue(termios.tcgetattr(theirs)[3] & termios.ECHO)
        return status, screen

    def test_the_terminal_does_not_echo(self):
        self.assertEqual(self.at_a_terminal(b"test\n"), (0, b"Password for db.kdbx: \r\nX => web\r\n"))

    def test_an_interrupt_restores_the_terminal(self):
        self.assertEqual(self.at_a_terminal(b"te\x03")[0], -signal.SIGINT)


if __name__ == "__main__":
    unittest.main()
