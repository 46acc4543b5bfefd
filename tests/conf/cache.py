"""A rulebase that cmlconf reuses is as good as a fresh one, and commands run only when they must."""

import os
import unittest

from workspace import Workspace


class Cache(Workspace):
    def setUp(self):
        super().setUp()
        (self.folder / "bin").mkdir()
        self.env["PATH"] = f"{self.folder}/bin:{self.env['PATH']}"
        self.write("log", "")

    def rules(self, command, more=""):
        self.write("Kconfig", f'config SAYS\n\tstring\n\tdefault "$(shell,echo >> log; {command})"\n{more}')

    def expect(self, value, runs, *arguments, **env):
        """Starts from nothing, so that only the cache decides whether the command runs."""
        self.settle()
        self.conf("--alldefconfig", *arguments, **env)
        self.assertIn(f'CONFIG_SAYS="{value}"', self.read(".config"))
        self.assertEqual(len(self.read("log")), runs)

    def test_a_pipe_keeps_its_lines_when_one_of_them_disagrees_with_a_probe(self):
        self.rules("echo a", 'config MINE\n\tbool "m"\nconfig NEEDS_B\n\tbool "b"\n\tdepends on SAYS = "b"\n')
        self.expect("a", 1)
        done = self.conf("--defconfig=/dev/stdin", answers="CONFIG_MINE=y\nCONFIG_NEEDS_B=y\n")
        self.assertIn("CONFIG_MINE=y", self.read(".config"))
        self.assertIn("echo a", done.stderr)

    def test_nothing_is_compiled_until_the_rules_change(self):
        self.rules("echo a")
        self.expect("a", 1)
        rulebase = self.folder / "include/config/.cmlconf/rules.out"
        os.utime(rulebase, (1, 1))
        cache = rulebase.with_name("cache").stat().st_ino
        os.utime(self.folder / "Kconfig")
        self.expect("a", 1, MAKELEVEL="7")
        self.assertEqual(rulebase.with_name("cache").stat().st_ino, cache)
        self.rules("echo a", "config MORE\n\tdef_bool y\n")
        self.expect("a", 1)
        self.assertIn("CONFIG_MORE=y", self.read(".config"))
        self.expect("a", 2, "--reprobe")

    def test_an_edit_that_keeps_size_and_time(self):
        self.rules("echo a")
        self.expect("a", 1)
        before = (self.folder / "Kconfig").stat()
        self.rules("echo b")
        os.utime(self.folder / "Kconfig", ns=(before.st_atime_ns, before.st_mtime_ns))
        self.expect("b", 2)

    def test_a_rule_file_that_comes_to_shadow_the_source_tree(self):
        self.write("Kconfig", "".join(f'source "{name}"\n' for name in ("a/b/one", "a/b/two", "a/bc/three", "d/four")))
        for name in ("a/b/one", "a/b/two", "a/bc/three", "d/four"):
            self.write(f"tree/{name}", "")
        for name in ("a/bc/three", "a/b/two", "d/four", "a/b/one"):
            self.settle()
            self.conf("--alldefconfig", srctree="tree")
            symbol = name.split("/")[-1].upper()
            self.write(name, f"config {symbol}\n\tdef_bool y\n")
            self.conf("--alldefconfig", srctree="tree")
            self.assertIn(f"CONFIG_{symbol}=y", self.read(".config"))

    def test_any_one_of_many_files(self):
        """So many are checked by two threads, a share at a time."""
        self.write("Kconfig", "".join(f'source "parts/{number}"\n' for number in range(800)))
        for number in range(800):
            self.write(f"parts/{number}", "")
        for number in (0, *range(251, 258), 511, 799):
            self.settle()
            self.conf("--alldefconfig")
            self.write(f"parts/{number}", f"config PART{number}\n\tdef_bool y\n")
            self.conf("--alldefconfig")
            self.assertIn(f"CONFIG_PART{number}=y", self.read(".config"))

    def test_the_tools_of_kept_answers_are_still_watched(self):
        self.rules("cat VERSION")
        self.write("VERSION", "1")
        self.expect("1", 1)
        self.rules("cat VERSION", 'config MORE\n\tstring\n\tdefault "$(shell,cat OTHER)"\n')
        self.write("OTHER", "1")
        self.expect("1", 1)
        self.write("VERSION", "2")
        self.expect("2", 2)
        self.write("OTHER", "2")
        self.expect("2", 3)

    def test_a_program_that_comes_changes_and_goes(self):
        self.rules("cml-test-tool 2>/dev/null || echo none")
        self.expect("none", 1)
        self.write("bin/cml-test-tool", "#!/bin/sh\necho one\n")
        self.expect("one", 2)
        self.write("bin/cml-test-tool", "#!/bin/sh\necho two\n")
        self.expect("two", 3)
        self.expect("two", 3)
        (self.folder / "bin/cml-test-tool").unlink()
        self.expect("none", 4)

    def test_what_a_script_uses(self):
        self.rules("scripts/outer")
        self.write("scripts/outer", '#!/bin/sh\n"$(dirname "$0")"/inner\n')
        self.write("scripts/inner", '#!/bin/sh\necho "a${FLAVOUR}"\n')
        self.expect("a", 1)
        self.expect("ax", 2, FLAVOUR="x")
        self.write("scripts/inner", "#!/bin/sh\necho b\n")
        self.expect("b", 3, FLAVOUR="x")

    def test_a_file_that_is_named_through_a_variable(self):
        self.rules("cat $TOP/VERSION")
        self.write("top/VERSION", "1")
        self.expect("1", 1, TOP="top")
        self.write("top/VERSION", "2")
        self.expect("2", 2, TOP="top")

    def test_a_line_is_not_dropped_on_the_word_of_the_cache(self):
        self.write("Kconfig", "config HAVE\n\tdef_bool $(shell,echo >> log; cat unsee?)\n"
                              'config USE\n\tbool "use"\n\tdepends on HAVE\n'
                              'config A\n\tbool "a"\nconfig B\n\tbool "b"\n\tdepends on A\n')
        self.write("unseen", "n")
        self.settle()
        self.conf("--alldefconfig")
        self.write("unseen", "y")
        self.write(".config", "CONFIG_B=y\n")
        self.assertIn("B=y", self.conf("--olddefconfig").stderr)
        self.assertEqual(len(self.read("log")), 1, "B has nothing to do with the command")
        self.write(".config", "CONFIG_USE=y\n")
        self.assertEqual(self.conf("--olddefconfig").stderr, "")
        self.assertIn("CONFIG_USE=y", self.read(".config"))

    def test_nor_where_the_command_is_far_from_the_line(self):
        self.write("Kconfig", "seen := $(shell,cat unsee?)\nconfig SEEN\n\tdef_bool $(seen)\n"
                              "config ARCH\n\tdef_bool y\n\tselect HAVE if SEEN\nconfig HAVE\n\tbool\n"
                              'config USE\n\tbool "use"\n\tdepends on HAVE\n')
        self.write("unseen", "n")
        self.settle()
        self.conf("--alldefconfig")
        self.write("unseen", "y")
        self.write(".config", "CONFIG_USE=y\n")
        self.conf("--olddefconfig")
        self.assertIn("CONFIG_USE=y", self.read(".config"))

    def test_other_options_and_damaged_files(self):
        self.rules("echo a", 'menu "M"\nconfig X\n\tbool "x"\nendmenu\n')
        self.expect("a", 1)
        self.assertIn("# end of M", self.read(".config"))
        self.expect("a", 1, CMLFLAGS="--dialect u-boot")
        self.assertNotIn("# end of M", self.read(".config"))
        cache = self.folder / "include/config/.cmlconf/cache"
        self.assertIn(b"\0a\0", cache.read_bytes())
        cache.write_bytes(cache.read_bytes().replace(b"\0a\0", b"\0z\0"))
        self.expect("a", 2)
        cache.with_name("rules.out").write_text("junk")
        self.expect("a", 2)

    def test_one_changed_byte_in_any_section_is_compiled_away(self):
        self.rules("echo a", 'config SPELT\n\tbool "prompted"\n\tdefault y\n\thelp\n\t  helpful\n')
        self.expect("a", 1)
        rulebase = self.folder / "include/config/.cmlconf/rules.out"
        whole = rulebase.read_bytes()
        for word in (b"SPELT", b"prompted", b"helpful"):
            self.assertIn(word, whole)
            rulebase.write_bytes(whole.replace(word, b"X" + word[1:]))
            self.expect("a", 1)
            self.assertIn("CONFIG_SPELT=y", self.read(".config"))
            self.assertEqual(rulebase.read_bytes(), whole)

    def test_the_compiler_alone(self):
        self.rules("cat VERSION")
        for version, runs in (("1", 1), (None, 1), ("2", 2)):
            if version:
                self.write("VERSION", version)
            self.settle()
            self.run_here("cmlcompile", "--if-stale", "--cache", "cache", "Kconfig")
            self.assertEqual(len(self.read("log")), runs)
        self.run_here("cmlcompile", "-o", "fresh", "Kconfig")
        self.assertEqual((self.folder / "fresh").read_bytes(), (self.folder / "rules.out").read_bytes())


if __name__ == "__main__":
    unittest.main()
