"""KeePass imports: the formats, where passwords come from, and that secrets stay unseen."""

import base64
import os
import pty
import select
import signal
import subprocess
import termios
import unittest

from kdbx_writer import database, entry, group, sha256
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


UUID = "00112233445566778899AABBCCDDEEFF"
REFERENCES = {
    f"{{REF:P@I:{UUID}}}": "top}{secret", f"{{ref:u@i:{UUID.lower()}}}": "root",
    "{REF:I@T:base}": UUID.lower(),
    "<{REF:A@U:root}|{REF:N@A:db:5432}|{REF:T@N:note}>": "<db:5432|note|base>",
    "{REF:U@O:blue}": "root", "{REF:P@T:binned}": "old", "{REF:P@T:chain}": "me:top}{secret",
    "{USERNAME}@{url}/{S:Port}": "user@host/22", "{{URL}} {other}{TITLE} {": "{{URL}} {other}own {",
}
KEY = bytes(range(100, 132))
KEY_DOCUMENT = "<?xml version='1.0'?>\n<KeyFile><Meta><Version>{}</Version></Meta><Key>{}</Key></KeyFile>"
KEY_OF_VERSION_2 = KEY_DOCUMENT.format(
    "2.0", f"<Data Hash='{sha256(KEY)[:4].hex().upper()}'>\r\n\t{KEY.hex(' ', 4).upper()}\r\n</Data>")
KEY_FILES = [  # the contents, and whether they hold KEY rather than stand for their hash
    (KEY, True), (KEY.hex().encode(), True), (KEY.hex().upper().encode(), True),
    (KEY_DOCUMENT.format("1.00", f"<Data>{base64.b64encode(KEY).decode()}</Data>").encode(), True),
    (KEY_OF_VERSION_2.encode(), True), (KEY_OF_VERSION_2.encode("utf-8-sig"), True),
    (KEY.hex().encode() + b"\n", False), (b"g" * 64, False), (b"<svg><Key/></svg>", False),
    (bytes(range(256)) * 300, False),
]


def with_reference(text):
    return [entry(Title="base", uuid=UUID, UserName="root", Password="top}{secret", URL="db:5432",
                  Notes="note", Colour="blue", history=entry(Title="base", uuid=UUID, Password="older")),
            entry(Title="own", UserName="user", URL="host", Port="22", Password=text),
            entry(Title="chain", UserName="me", Password="{USERNAME}:{REF:P@T:base}"),
            group("Bin", entry(Title="binned", Password="old"))]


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

    def test_key_files(self):
        self.write("other.key", "another")
        for contents, holds_key in KEY_FILES:
            with self.subTest(contents[:70]):
                key = KEY if holds_key else sha256(contents)
                self.write("db.key", contents)
                self.write("db.kdbx", database(MEMBERS, file_key=key, version=3))
                self.assertEqual(self.value("import(db)", "-P", "-k", "db.key", stdin="test"), EXPECTED)
                self.write("db.kdbx", database(MEMBERS, None, file_key=key))
                self.assertEqual(self.value("import(db)", "-k", "other.key", "-k", "db.key"), EXPECTED)

    def test_key_files_that_do_not_serve(self):
        self.write("db.json", KEY)
        self.assertEqual(self.value("import(db)", "-P", "-k", "db.json", stdin="test"), EXPECTED)
        self.assertIn("db.json is an input",
                      self.refusal("import(db)", "-P", "-k", "db.json", "-o", "db.json", stdin="test"))
        self.write("db.kdbx", database(MEMBERS, file_key=KEY))
        self.assertIn("needs a --key-file", self.refusal("import(db)", "-P", stdin="test"))
        self.assertIn("needs a password too", self.refusal("import(db)", "-k", "db.json"))
        self.assertIn("key file lost: No such file", self.refusal("import(db)", "-k", "lost"))
        for old, new, message in [("64656667", "64656668", "does not match its checksum"),
                                  ("64656667", "6465666", "not hexadecimal"), (">2.0", ">3.0", "versions")]:
            self.write("db.key", KEY_OF_VERSION_2.replace(old, new))
            self.assertIn(message, self.refusal("import(db)", "-P", "-k", "db.key", stdin="test"))

    def test_references(self):
        for text, meaning in REFERENCES.items():
            self.write("db.kdbx", database(with_reference(text)))
            self.assertEqual(self.value("X => import(db).own.Password", "--strict", "-P", stdin="test"),
                             {"X": meaning})
        self.write("db.kdbx", database([entry(Title="a", UserName="b"), entry(Title="{REF:U@T:a}")]))
        self.assertEqual(list(self.value("import(db)", "-P", stdin="test")), ["a", "b"])

    def test_a_broken_reference_is_an_error_only_where_it_is_used(self):
        for text, message in [("{REF:P@T:s3cr}", "refers to an entry that is not there"),
                              ("{REF:P@T:own}", "has references that go round"),
                              ("{REF:s3cr}", "has a reference that is not of the form")]:
            self.write("db.kdbx", database(with_reference(text)))
            self.assertEqual(self.value("X => import(db).own.Port", "-P", stdin="test"), {"X": "22"})
            messages = self.refusal("import(db)", "-P", stdin="test")
            self.assertIn(f"in db.kdbx, the Password of 'own' {message}", messages)
            self.assertNotIn("s3cr", messages)

    def test_a_reference_to_one_of_several_entries_takes_the_first_and_warns(self):
        self.write("db.kdbx", database(with_reference("{REF:U@T:base}") + [group("g", entry(Title="base"))]))
        done = self.compile("X => import(db).own.Password", "-P", stdin="test")
        self.assertEqual(done.stdout, "X => root\n")
        self.assertRegex(done.stderr, "warning: .* several entries match")

    def test_references_that_multiply_are_refused(self):
        fields = {f"F{n}": f"{{S:F{n + 1}}}" * 50 for n in range(9)}
        self.write("db.kdbx", database([entry(Title="a", F9="x" * 1000, **fields)]))
        self.assertIn("more than the limit", self.refusal("X => import(db).a.F0", "-P", stdin="test"))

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
