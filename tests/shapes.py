"""Rule sets of one shape and any size, for measuring how the cost of cmlcheck grows.

Each function takes the size, and returns the name of a file and its text.
"""


def repeat(count, item):
    return "".join(item(at) for at in range(1, count + 1))


def kconfig(count, item, head=""):
    return "Kconfig", head + repeat(count, item)


def kconfig_numbers(count, lines):
    return kconfig(count, lambda at: f'config P{at}\n\tint "p"\n{lines(at)}', 'config P0\n\tint "p"\n\tdefault 5\n')


def cml2_numbers(count, rules, switches=False):
    names = repeat(count, lambda at: f" P{at}%" + (f" B{at}" if switches else ""))
    prompts = "".join(f" {name.rstrip('%')} 'p'" for name in names.split())
    return "rules.cml", (f"start main symbols main 'm' P0 'p'{prompts}\nmenu main P0%{names}\n"
                         f"default P0 from 5 range 0-100\nderive D0 from P0\n{repeat(count, rules)}")


def cdl_numbers(count, lines):
    options = repeat(count, lambda at: f"cdl_option P{at} {{\nflavor data\n{lines(at)}\n}}\n")
    return "rules.cdl", f"cdl_package CYGPKG_P {{\ncdl_option P0 {{\nflavor data\ndefault_value 5\n}}\n{options}}}\n"


CHAINS = {
    "Kconfig defaults": lambda n: kconfig_numbers(n, lambda at: f"\trange 0 100\n\tdefault P{at - 1}\n"),
    "Kconfig unbounded defaults": lambda n: kconfig_numbers(n, lambda at: f"\tdefault P{at - 1}\n"),
    "Kconfig widening ranges": lambda n: kconfig_numbers(n, lambda at: f"\trange 1 {at + 9}\n\tdefault P{at - 1}\n"),
    "Kconfig bounds": lambda n: kconfig_numbers(n, lambda at: f"\trange 0 P{at - 1}\n\tdefault P{at - 1}\n"),
    "Kconfig dependencies": lambda n: kconfig_numbers(n, lambda at: f"\tdepends on P{at - 1} > 3\n\tdefault P{at - 1}\n"),
    "Kconfig switched defaults": lambda n: kconfig_numbers(n, lambda at: (
        f'\tdefault P{at - 1} if B{at}\n\tdefault {at}\nconfig B{at}\n\tbool "b"\n')),
    "Kconfig tested defaults": lambda n: kconfig_numbers(n, lambda at: (
        f'\trange 0 100\n\tdefault P{at - 1}\nconfig B{at}\n\tbool "b"\n\tdepends on P{at} = {at % 100}\n')),
    "Kconfig texts": lambda n: kconfig(n, lambda at: f'config P{at}\n\tstring "p"\n\tdefault P{at - 1}\n',
                                       'config P0\n\tstring "p"\n\tdefault "a"\n'),
    "CML2 defaults": lambda n: cml2_numbers(n, lambda at: f"default P{at} from P{at - 1} range 0-100\n"),
    "CML2 steps": lambda n: cml2_numbers(n, lambda at: f"default P{at} from P{at - 1} + 1\n"),
    "CML2 sums": lambda n: cml2_numbers(n, lambda at: (
        f"default P{at} from 1 range 0-9\nderive D{at} from D{at - 1} + P{at}\n")),
    "CML2 order": lambda n: cml2_numbers(n, lambda at: (
        f"default P{at} from 30 range 0-60\nrequire P{at - 1} <= P{at}\n")),
    "CML2 tested offsets": lambda n: cml2_numbers(n, lambda at: (
        f"default P{at} from P{at - 1} + (B{at} ? 4 : 0)\nunless P{at - 1} > 3 suppress B{at}\n"), switches=True),
    "CDL defaults": lambda n: cdl_numbers(n, lambda at: f"legal_values 0 to 100\ndefault_value P{at - 1}"),
    "CDL steps": lambda n: cdl_numbers(n, lambda at: f"default_value {{ P{at - 1} + 1 }}"),
    "CDL calculations": lambda n: cdl_numbers(n, lambda at: f"calculated {{ P{at - 1} + P0 }}"),
    "CDL order": lambda n: cdl_numbers(n, lambda at: f"default_value P{at - 1}\nrequires {{ P{at} >= P{at - 1} }}"),
}


def switch(name, *lines):
    return f'config {name}\n\tbool "s"\n' + "".join(f"\t{line}\n" for line in lines)


def choice(at, *lines):
    return ('choice\n\tprompt "c"\n' + "".join(f"\t{line}\n" for line in lines)
            + switch(f"A{at}") + switch(f"B{at}") + switch(f"C{at}") + "endchoice\n")


def cml2_choices(count, rules=lambda at: ""):
    prompts = repeat(count, lambda at: f" c{at} 'c' A{at} 'a' B{at} 'b' C{at} 'c'")
    return "rules.cml", (f"start main symbols main 'm'{prompts}\nmenu main{repeat(count, lambda at: f' c{at}')}\n"
                         + repeat(count, lambda at: f"choices c{at} A{at} B{at} C{at} default A{at}\n{rules(at)}"))


CROWDS = {
    "undefined dependencies": lambda n: kconfig(n, lambda at: switch(f"DRIVER_{at}", f"depends on MISSING_{at}")),
    "undefined selects": lambda n: kconfig(n, lambda at: switch(f"DRIVER_{at}", f"select DRIVRE_{at}")),
    "uses of one undefined name": lambda n: kconfig(n, lambda at: switch(f"S{at}", "depends on !MISSING")),
    "sound selects": lambda n: kconfig(n, lambda at: (
        switch(f"D{at}") + switch(f"T{at}", f"depends on D{at}") + switch(f"S{at}", f"select T{at}", f"select D{at}"))),
    "unmet selects": lambda n: kconfig(n, lambda at: (
        switch(f"D{at}") + switch(f"T{at}", f"depends on D{at}") + switch(f"S{at}", f"select T{at}"))),
    "sound selects of one symbol": lambda n: kconfig(n, lambda at: switch(f"S{at}", "depends on D", "select T"),
                                                     switch("D") + switch("T", "depends on D")),
    "unmet selects of one symbol": lambda n: kconfig(n, lambda at: switch(f"S{at}", "select T"),
                                                     switch("D") + switch("T", "depends on D")),
    "unmet selects by one symbol": lambda n: kconfig(n, lambda at: switch(f"T{at}", "depends on D"),
                                                     switch("D") + switch("S", *(f"select T{at + 1}" for at in range(n)))),
    "unmet selects of modules": lambda n: kconfig(n, lambda at: (
        f'config D{at}\n\ttristate "d"\n\tdefault y\nconfig T{at}\n\ttristate\n\tdepends on D{at}\n'
        f'config S{at}\n\ttristate "s"\n\tdepends on BUS\n\tselect T{at}\n'),
        switch("MODULES", "default y", "modules") + switch("BUS")),
    "chained selects": lambda n: kconfig(n, lambda at: switch(f"S{at}", f"select S{at - 1}"), switch("S0")),
    "forced by selects": lambda n: kconfig(n, lambda at: (
        switch(f"S{at}", f"select T{at}") + switch(f"T{at}", f"depends on S{at}"))),
    "contradictory dependencies": lambda n: kconfig(n, lambda at: (
        switch(f"D{at}") + switch(f"E{at}", f"depends on D{at}") + switch(f"S{at}", f"depends on E{at} && !D{at}"))),
    "choices": lambda n: kconfig(n, choice),
    "chained choices": lambda n: kconfig(n, lambda at: choice(at, f"depends on B{at - 1}"), choice(0)),
    "members of one choice": lambda n: ("Kconfig", f'choice\n\tprompt "c"\n{repeat(n, lambda at: switch(f"S{at}"))}endchoice\n'),
    "choices with dead members": lambda n: kconfig(n, lambda at: (
        f'choice\n\tprompt "c"\n\tdepends on D{at}\n\tdefault B{at}\n' + switch(f"A{at}", f"select T{at}")
        + switch(f"B{at}", f"depends on !D{at}") + switch(f"C{at}") + "endchoice\n" + switch(f"D{at}")
        + switch(f"T{at}", f"depends on C{at}"))),
    "CML2 choices": cml2_choices,
    "CML2 choices with dead members": lambda n: cml2_choices(n, lambda at: f"prohibit C{at}\n"),
}

# These are tried at no more than this size. The cost of the first is quadratic, and the second has
# seven symbols to each choice.
AFFORDABLE = {"chained choices": 1000, "choices with dead members": 5000}
