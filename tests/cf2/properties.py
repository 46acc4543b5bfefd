"""Seeded properties: output reads back, order is irrelevant, and priority matches a model."""

import json
import random
import shutil
import subprocess
import unittest
from decimal import Decimal

from workspace import Workspace

CHARACTERS = "ab09_ -'\"\\/${}@#,.\n\t\r\x01\x7f\x85é★😀\ufeff"
WORDS = ["true", "false", "if", "then", "else", "def", "import", "private", "a", "B_2", "é", "名★"]


def random_value(rng, depth):
    kind = rng.randrange(8 if depth else 6)
    if kind == 0:
        return rng.random() < 0.5
    if kind == 1:
        return rng.randrange(-2**63, 2**63) >> rng.randrange(64)
    if kind == 2:
        return rng.uniform(-1, 1) * 10.0 ** rng.choice([-300, -20, -3, 0, 5, 25, 300])
    if kind == 3:
        return rng.choice(WORDS)
    if kind < 6:
        return "".join(rng.choices(CHARACTERS, k=rng.randrange(8)))
    if kind == 6:
        return [random_value(rng, depth - 1) for _ in range(rng.choice([0, 1, 3, 14]))]
    return {name: random_value(rng, depth - 1) for name in rng.sample(WORDS, rng.randrange(5))}


def spell(value):
    """CF2 for a value, in other spellings than the compiler's own."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{name} => {spell(part)}" for name, part in value.items()) + "}"
    if isinstance(value, list):
        return "[" + "\n".join(map(spell, value)) + "]"
    if isinstance(value, str):
        return '"' + "".join(f"\\x{{{ord(c):x}}}" for c in value) + '"'
    return str(value).lower() if isinstance(value, bool) else f"{Decimal(value):f}"


def comparable(value, scalar):
    if isinstance(value, dict):
        return {name: comparable(part, scalar) for name, part in value.items()}
    return [comparable(part, scalar) for part in value] if isinstance(value, list) else scalar(value)


def with_type(value):
    """Tells True from 1. Beyond 64 bits, whole numbers are only as exact as doubles."""
    is_vast = isinstance(value, int) and abs(value) > 2**63
    return isinstance(value, bool), float(value) if is_vast else value


def random_imports(rng, count):
    """For each file, those that it imports. File 0 is the main one."""
    return [[b for b in range(a + 1, count) if rng.random() < (0.7 if a == 0 else 0.35)]
            for a in range(count)]


def model(imports, claims):
    """The value of a name, straight from the manual; None if it is refused."""
    def beneath(file):
        return {lower for near in imports[file] for lower in {near} | beneath(near)}

    claims = {file: claim for file, claim in claims.items()
              if file in beneath(0) | {0} and claim[1] != "?"}
    live = {file: claim for file, claim in claims.items()
            if not any(op == "=>" and file in beneath(upper) for upper, (op, _) in claims.items())}
    for a in live:
        for b in live:
            agree = live[a] == live[b] or live[a][0] == live[b][0] != "=>"
            if not (agree or a in beneath(b) or b in beneath(a)):
                return None
    value = None
    for _, (op, number) in sorted(live.items(), reverse=True):
        if value is None or op == "=>":
            value = number
        else:
            value = {"~(sum)>": sum, "~(max)>": max}[op]([value, number])
    return value


class Properties(Workspace):
    def test_cf2_output_compiles_back_to_the_same_value(self):
        for seed in range(40):
            rng = random.Random(seed)
            value = {name: random_value(rng, 3) for name in WORDS}
            written = self.compile(spell(value)[1:-1]).stdout
            self.assertEqual(comparable(self.value(written), with_type), comparable(value, with_type))
            self.assertEqual(self.compile(written).stdout, written)

    def test_regular_expressions_compile_back(self):
        rng = random.Random(1)
        texts = ["".join(rng.choices(CHARACTERS, k=n % 7)) for n in range(200)]
        source = f"private T => {spell(texts)}\nR => [" + ",".join(
            f"/${{T.{n}}}/" for n in range(len(texts))) + "]"
        self.assertEqual(self.value(self.compile(source).stdout), self.value(source))

    @unittest.skipUnless(shutil.which("perl"), "needs perl")
    def test_perl_reads_the_same_text(self):
        rng = random.Random(2)
        value = {name: ["".join(rng.choices(CHARACTERS, k=9)) for _ in range(20)] for name in WORDS}
        self.compile(spell(value)[1:-1] + ", R => /^@x$\\/(?:a)/", "-o", "out.pl")
        script = ('my $v = do "./out.pl" or die $@; my $r = delete $v->{R};'
                  'ref $r eq "Regexp" && index($r, q{^@x$}) > 0 or die; print encode_json($v)')
        printed = subprocess.check_output(["perl", "-MJSON::PP", "-e", script], cwd=self.folder)
        self.assertEqual(json.loads(printed), value)

    def outcome(self, files):
        for number, statements in enumerate(files):
            self.write(f"f{number}.cf2", "\n".join(statements))
        done = self.compile("import(f0)", "-o", "-.json")
        return json.loads(done.stdout) if done.returncode == 0 else None

    def test_priority_follows_the_model_at_any_depth_of_merging(self):
        outcomes = set()
        for seed in range(200):
            rng = random.Random(seed)
            imports = random_imports(rng, 6)
            claims = {file: (rng.choice(["=>", "=>", "~(sum)>", "~(sum)>", "~(max)>"]),
                             rng.choice([1, 1, 2, 5, "?"])) for file in rng.sample(range(6), 4)}
            claims[5] = claims.get(5, ("=>", "?"))
            path = rng.choice(["X", "A.X", "A.B.X"])
            files = [[f"import(f{lower})" for lower in lowers] for lowers in imports]
            for file, (op, number) in claims.items():
                files[file].append(f"{path} {op} {number}")
            files[0].append(f"if (true) then {{ {path} => ? }}")
            expected = model(imports, claims)
            outcomes.add(expected is None)
            for name in reversed(path.split(".")):
                expected = None if expected is None else {name: expected}
            self.assertEqual(self.outcome(files), expected, files)
        self.assertEqual(outcomes, {True, False})

    def test_the_order_of_statements_is_irrelevant(self):
        outcomes = set()
        for seed in range(120):
            rng = random.Random(seed)
            files = [[f"import(f{lower})" for lower in lowers] for lowers in random_imports(rng, 5)]
            for statements in files:
                statements += rng.sample([
                    f"A.x => {rng.randrange(2)}", f"A.n ~(sum)> 0.{rng.randrange(9)}",
                    "A ~> { import(f5) }", "A ~> import(f6)", "B => { y => 1 }", "B.z => $Top",
                    "private C => 1", "C => ?", "if ($Top > 0) then { A.B.w ~(max)> 2 }"], 2)
            files[0].append("Top => 1")
            files += [["x => 7", "n ~(sum)> 0.1"], ["import(f5)", "v => 1"]]
            first = self.outcome(files)
            outcomes.add(first is None)
            for statements in files:
                rng.shuffle(statements)
            self.assertEqual(self.outcome(files), first, files)
        self.assertEqual(outcomes, {True, False})


if __name__ == "__main__":
    unittest.main()
