"""Makes a random Kconfig rule set, and random saved files for it, from a seed.

A symbol's rules name only symbols with a smaller number, and it selects only larger ones, so there
are no cycles. The blocks are then shuffled, so that the order of the text is not that order.
"""

import random
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Forms:
    """What a tool's grammar has."""

    modules: str = "modules"  # the attribute of the modules symbol; without one, nothing is tristate
    older_choices: bool = False  # named, optional, tristate, and with entries under a member
    newer_rules: bool = True  # imply, visible if, and comparisons of order
    sets: bool = False  # ESP-IDF's set and float


@dataclass
class Symbol:
    number: int
    type: str
    choice: list["Symbol"] = field(default_factory=list, repr=False, compare=False)

    @property
    def name(self) -> str:
        return f"S{self.number}"

    @property
    def is_logical(self) -> bool:
        return self.type in ("bool", "tristate")


LITERALS = {
    "int": ["-3", "0", "1", "2", "5", "8", "10", "99"],
    "hex": ["0x0", "0x1", "0x8", "0x10", "0X1f", "0x0010", "10", "0"],
    "string": ['""', '"a"', '"b c"', '"5"', '"y"', r'"q\"\\"'],
    "float": ["0.0", "0.5", "2", "1.25", "1e-5", "10.0"],
}


class RuleSet:
    def __init__(self, seed: int, forms: Forms) -> None:
        self.dice, self.forms = random.Random(seed), forms
        self.logical_types = ["bool", "tristate"] if forms.modules else ["bool"]
        self.symbols: list[Symbol] = []
        groups = [self.add_group() for _ in range(self.dice.randint(3, 12))]
        blocks = []
        while groups:
            count = self.dice.choice([1, 1, 2, 3])
            blocks.append(self.wrapped("".join(map(self.group, groups[:count])), groups[0][0].number))
            groups = groups[count:]
        blocks += [self.wrapped(self.config(s, again=True), s.number) for s in self.symbols
                   if not s.choice and self.chance(0.15)]
        if self.chance(0.5):
            self.dice.shuffle(blocks)
        modules = f'config MODULES\n\tbool "Modules"\n\tdefault y\n\t{forms.modules}\n' if forms.modules else ""
        self.text = 'mainmenu "Random"\n' + modules + "".join(blocks)

    def chance(self, odds: float) -> bool:
        return self.dice.random() < odds

    def add_group(self) -> list[Symbol]:
        """One symbol, or the members of a choice."""
        if self.chance(0.25):
            types = self.logical_types if self.forms.older_choices and self.chance(0.3) else ["bool"]
            group = [Symbol(len(self.symbols) + at, self.dice.choice(types)) for at in range(self.dice.randint(1, 4))]
            for member in group:
                member.choice = group
        else:
            types = self.logical_types * 4 + ["int", "int", "hex", "string"] + ["float"] * self.forms.sets
            group = [Symbol(len(self.symbols), self.dice.choice(types))]
        self.symbols += group
        return group

    def operand(self, kind: str, below: int) -> str:
        mixes = kind != "float" and self.chance(0.15)
        # The conf of Linux 6.12 crashes on a choice's member as a default or a bound.
        names = [s.name for s in self.symbols[:below] if s.type == kind or (mixes and s.type != "float" and not s.choice)]
        if names and self.chance(0.3 + 0.5 * mixes):
            return self.dice.choice(names)
        return "NOWHERE" if kind != "float" and self.chance(0.03) else self.dice.choice(LITERALS[kind])

    def expression(self, below: int, depth: int = 2) -> str:
        if depth > 0 and self.chance(0.35):
            joined = self.dice.choice([" && ", " || "]).join(self.expression(below, depth - 1) for _ in range(2))
            return f"!({joined})" if self.chance(0.2) else f"({joined})"
        trits = "ynm" if self.forms.modules else "yn"
        if below == 0 or self.chance(0.08):
            return self.dice.choice([*trits, "y", "NOWHERE"])
        symbol = self.dice.choice(self.symbols[:below])
        if self.chance(0.75 if symbol.is_logical else 0.05):
            return "!" * self.chance(0.3) + symbol.name
        orders = self.forms.newer_rules and symbol.type not in ("bool", "string")
        relation = self.dice.choice(["=", "!="] * 2 + ["<", "<=", ">", ">="] * orders)
        if not symbol.is_logical:
            return f"{symbol.name} {relation} {self.operand(symbol.type, below)}"
        # The conf of Linux 6.12 reads stray memory for `BOOL != y`, and often crashes.
        values = trits if symbol.type == "tristate" else "yn" if relation == "=" or self.forms.older_choices else "n"
        return f"{symbol.name} {relation} {self.dice.choice(values)}"

    def condition(self, below: int, odds: float = 0.4) -> str:
        return f" if {self.expression(below)}" if self.chance(odds) else ""

    def repeated(self, odds: float) -> range:
        return range(self.chance(odds) + self.chance(odds / 2))

    def reverse_rules(self, symbol: Symbol, below: int) -> list[str]:
        later = [s for s in self.symbols[symbol.number + 1:] if not s.choice or (s not in symbol.choice and self.chance(0.2))]
        lines = []
        for _ in self.repeated(0.4) if later else ():
            target = self.dice.choice(later)
            if target.is_logical:
                verb = "imply" if self.forms.newer_rules and self.chance(0.35) else "select"
                lines.append(f"{verb} {target.name}{self.condition(below)}")
            elif self.forms.sets:
                value = self.dice.choice([text for text in LITERALS[target.type] if text != '""'])
                lines.append(f"{self.dice.choice(['set', 'set default'])} {target.name}={value}{self.condition(below)}")
        return lines

    def config(self, symbol: Symbol, again: bool = False, extra: str = "") -> str:
        below = symbol.choice[0].number if symbol.choice else symbol.number
        asks = (symbol.choice and not again) or self.chance(0.4 if again else 0.75)
        lines = [symbol.type + (f' "Ask {symbol.name}"{self.condition(below, 0.15)}' if asks else "")]
        lines += [f"depends on {self.expression(below)}" for _ in self.repeated(0.4)] + [extra] * bool(extra)
        for _ in self.repeated(0.03 if symbol.choice and self.forms.older_choices else 0 if symbol.choice else 0.6):
            value = self.expression(below, 1) if symbol.is_logical else self.operand(symbol.type, below)
            lines.append(f"default {value}{self.condition(below)}")
        if symbol.is_logical:
            lines += self.reverse_rules(symbol, below)
        for _ in self.repeated(0.4) if symbol.type in ("int", "hex", "float") else ():
            bounds = sorted((self.operand(symbol.type, below) for _ in range(2)), key=len)
            lines.append(f"range {bounds[0]} {bounds[1]}{self.condition(below)}")
        return f"{'menu' * (bool(asks) and not symbol.choice and self.chance(0.1))}config {symbol.name}\n" + "".join(f"\t{line}\n" for line in lines)

    def member(self, symbol: Symbol) -> str:
        """A member, or in older rules at times an entry under the one before it."""
        first = symbol.choice[0]
        if self.forms.older_choices and symbol is symbol.choice[-1] and symbol is not first and self.chance(0.2):
            return self.config(symbol, extra=f"depends on S{symbol.number - 1}")
        text = self.config(symbol) + 'comment "Among members"\n' * (symbol is first and len(symbol.choice) != 2 and self.chance(0.1))
        return f"if {self.expression(first.number)}\n{text}endif\n" if symbol is symbol.choice[-1] and self.chance(0.15) else text

    def choice(self, members: list[Symbol], name: str, asks: bool) -> str:
        below, older = members[0].choice[0].number, self.forms.older_choices
        lines = [f'prompt "Pick"{self.condition(below, 0.2)}'] * asks + ["optional"] * (older and self.chance(0.2))
        lines += [f"depends on {self.expression(below)}" for _ in self.repeated(0.25)]
        # The last may stand under a member, and as a default it would make conf's result depend on its history.
        defaults = members[:-1] if older and len(members) > 1 else members
        defaults = defaults + self.symbols[:below][-1:] * (older and self.chance(0.1))
        lines += [f"default {self.dice.choice(defaults).name}{self.condition(below)}" for _ in self.repeated(0.5)]
        return f"choice{name}\n" + "".join(f"\t{line}\n" for line in lines) + "".join(map(self.member, members)) + "endchoice\n"

    def group(self, group: list[Symbol]) -> str:
        if not group[0].choice:
            return self.config(group[0])
        if len(group) < 4 or not self.forms.older_choices:
            return self.choice(group, "", True)
        name = f" CHOICE{group[0].number}"
        return self.choice(group[:2], name, True) + self.choice(group[2:], name, self.chance(0.3))

    def wrapped(self, text: str, below: int) -> str:
        depends = f"\tdepends on {self.expression(below)}\n" * self.chance(0.4)
        visible = f"\tvisible if {self.expression(below)}\n" * (self.forms.newer_rules and self.chance(0.3))
        return self.dice.choice([text, text, text,
                                 f"if {self.expression(below)}\n{text}endif\n",
                                 f'menu "Menu {below}"\n{visible}{depends}{text}endmenu\n',
                                 f'menu "Empty {below}"\n{depends}endmenu\ncomment "Note {below}"\n{depends}{text}'])

    def setting(self, symbol: Symbol) -> str:
        values = {"bool": "yyn", "tristate": "ymn"}.get(symbol.type) or LITERALS[symbol.type]
        value = "007" if symbol.type == "int" and self.chance(0.05) else self.dice.choice(values)
        return f"# CONFIG_{symbol.name} is not set\n" if value == "n" else f"CONFIG_{symbol.name}={value}\n"

    def saved_file(self) -> str:
        share = self.dice.choice([0, 0.3, 0.6, 1, 1.3])
        # We keep one answer for a symbol, where older tools let a replaced m or y decide a choice's mode.
        lines = [self.setting(s) for s in self.symbols for again in (0, 1)
                 if self.chance(share - again) and not (again and s.choice and s.type == "tristate")]
        self.dice.shuffle(lines)
        return "".join(lines) + "# CONFIG_MODULES is not set\n" * (bool(self.forms.modules) and self.chance(0.2))
