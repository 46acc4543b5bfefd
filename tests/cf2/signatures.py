"""Signed imports and signed output, with keys made for the run in a home of their own."""

import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from workspace import Workspace

SOURCE = "X => 'signed'\nY => [1 \n-1]\n"  # with a trailing blank, and a dash that gpg escapes
VALUE = {"X": "signed", "Y": [1, -1]}
LONG_AGO = ["--faked-system-time", "20200101T000000!"]


class Signatures(Workspace):
    @classmethod
    def gpg(cls, *words, stdin=""):
        return subprocess.run(["gpg", "--homedir", cls.home, "--batch", "--no-auto-key-locate",
                               "--pinentry-mode", "loopback", *words],
                              input=stdin, capture_output=True, text=True, check=True).stdout

    @classmethod
    def make_key(cls, name, expiry="never", passphrase=""):
        cls.gpg(*LONG_AGO, "--passphrase", passphrase, "--quick-generate-key",
                f"{name.title()} <{name}@example.org>", "ed25519", "sign", expiry)
        listing = cls.gpg("--with-colons", "--list-keys", f"<{name}@example.org>")
        return next(line for line in listing.splitlines() if line.startswith("fpr")).split(":")[9]

    @classmethod
    def sign(cls, name, *words, text=SOURCE):
        return cls.gpg(*LONG_AGO, "--local-user", f"<{name}@example.org>", *words, "--clearsign",
                       stdin=text)

    @classmethod
    def setUpClass(cls):
        cls.home = tempfile.mkdtemp()
        cls.addClassCleanup(shutil.rmtree, cls.home, ignore_errors=True)
        cls.addClassCleanup(subprocess.run, ["gpgconf", "--homedir", cls.home, "--kill", "all"])
        Path(cls.home, "gpg-agent.conf").write_text("s2k-count 65536\ndefault-cache-ttl 0\n")
        cls.good = cls.make_key("good")
        cls.make_key("notgood")
        cls.make_key("locked", passphrase="open up")
        cls.signed = cls.sign("good")

    def imported(self, text, signers="'good@example.org'", name="f.cf2"):
        self.write(name, text)
        return f"import('{name}', {signers})", "--gpghome", self.home

    def test_a_signer_goes_by_address_user_id_or_fingerprint(self):
        for signers in ["'GOOD@example.org'", "'Good <good@example.org>'", f"'{self.good}'",
                        "['other@example.org', good ++ '@example.org']"]:
            self.assertEqual(self.value(*self.imported(self.signed, signers)), VALUE)

    def test_files_as_people_save_them(self):
        for text in [self.signed.replace("\n", "\r\n"), "\ufeff" + self.signed, self.signed.strip(),
                     self.sign("good", text="\ufeff" + SOURCE)]:
            self.assertEqual(self.value(*self.imported(text, name="f.cf2.asc")), VALUE)

    def test_one_allowed_signature_among_several_is_enough(self):
        both = self.sign("notgood", "--local-user", self.good)
        self.assertEqual(self.value(*self.imported(both)), VALUE)

    def test_only_the_signed_text_is_evaluated(self):
        for text in ["Extra => 1\n" + self.signed, self.signed + "Extra => 1\n",
                     self.signed + self.sign("notgood", text="Extra => 1\n")]:
            self.assertEqual(self.value(*self.imported(text)), VALUE)
        source, *options = self.imported(f'Extra => "\n{self.sign("good", text="X => 1")}"')
        both = self.value(f"A => import(f).Extra != '', B => {source}", *options)
        self.assertEqual(both, {"A": True, "B": {"X": 1}})

    def test_unsigned_additions_inside_the_frame_do_not_count(self):
        padded = self.sign("good", text="X => 'a\nb'").replace("'a\n", "'a  \n")
        self.assertEqual(self.value(*self.imported(padded)), {"X": "a\nb"})
        for mark in ["Hash:", "-----BEGIN PGP SIGNATURE"]:
            done = self.compile(*self.imported(self.signed.replace(mark, "Extra => 1\n" + mark)))
            self.assertNotIn("Extra", done.stdout)

    def test_errors_cite_the_lines_of_the_file(self):
        text = self.sign("good", text="X => 1\nY => $Z\n")
        self.assertIn("f.cf2:5:6: error", self.refusal(*self.imported(text)))

    def test_unsigned_altered_and_wrongly_signed_files_are_refused(self):
        for text, signers, reason in [
                (SOURCE, "'good@example.org'", "is not signed"),
                (self.signed.replace("'signed'", "'forged'"), "'good@example.org'", "altered"),
                (self.sign("notgood"), "'good@example.org'", "signed by Notgood"),
                (self.signed, "['example.org', Good, '']", "not allowed"),
                (self.signed, "[]", "not allowed")]:
            self.assertIn(reason, self.refusal(*self.imported(text, signers)))

    def test_each_import_of_a_file_is_checked(self):
        source, *options = self.imported(self.signed)
        self.refusal(f"A => import(f), B => {source}, C => import(f, 'notgood@example.org')", *options)

    def test_an_expired_signature_or_key_is_refused(self):
        stale = self.sign("good", "--default-sig-expire", "1d")
        self.assertIn("signature has expired", self.refusal(*self.imported(stale)))
        self.make_key("old", expiry="1d")
        self.assertIn("has expired", self.refusal(*self.imported(self.sign("old"), "'old@example.org'")))

    def test_a_revoked_or_unknown_key_is_refused(self):
        fingerprint = self.make_key("lost")
        arguments = self.imported(self.sign("lost"), "'lost@example.org'")
        self.assertEqual(self.value(*arguments), VALUE)
        revocation = Path(self.home, "openpgp-revocs.d", f"{fingerprint}.rev").read_text()
        self.gpg("--import", stdin=revocation.replace(":-----BEGIN", "-----BEGIN"))
        self.assertIn("revoked", self.refusal(*arguments))
        self.gpg("--yes", "--delete-secret-and-public-key", fingerprint)
        self.assertIn("not in the keyring", self.refusal(*arguments))

    def test_a_revoked_user_id_is_refused(self):
        self.gpg(*LONG_AGO, "--quick-add-uid", self.good, "<former@example.org>")
        arguments = self.imported(self.signed, "'former@example.org'")
        self.assertEqual(self.value(*arguments), VALUE)
        self.gpg("--quick-revoke-uid", self.good, "<former@example.org>")
        self.assertIn("not allowed", self.refusal(*arguments))

    def test_signed_output_can_be_verified_and_imported(self):
        options = ["-S", "--gpghome", self.home, "--gpguser", "locked@example.org", "--gpgpass"]
        self.assertIn("cannot sign", self.refusal(SOURCE, *options, "guess"))
        signed = self.compile(SOURCE, *options, "open up").stdout
        self.gpg("--verify", stdin=signed)
        self.assertEqual(self.value(*self.imported(signed, "'locked@example.org'")), VALUE)
        self.assertEqual(self.value(signed), VALUE)

    def test_output_that_cannot_be_signed_is_not_written(self):
        options = ["-S", "--gpghome", self.home, "-o", "out.cf2", "--gpguser"]
        self.assertIn("no usable secret key", self.refusal(SOURCE, *options, "nobody@example.org"))
        self.assertIn("a line of more", self.refusal(f"X => {'a' * 30000}", *options, self.good))
        self.assertFalse((self.folder / "out.cf2").exists())


if __name__ == "__main__":
    if not shutil.which("gpg"):
        sys.exit(77)
    unittest.main()
