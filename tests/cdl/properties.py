"""Checks what eCos configuration promises, on random CDL with random answers.

    properties.py [COUNT]
"""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

REFUSED = 3
SWITCHES = [f"B{n}" for n in range(8)]
NUMBERS = [f"N{n}" for n in range(3)]
WORDS = ["-a", "-b", "-c"]


def goal(dice, depth=0):
    if depth < 2 and dice.random() < 0.3:
        operator = dice.choice(["&&", "||", "implies", "xor"])
        return f"({goal(dice, depth + 1)} {operator} {goal(dice, depth + 1)})"
    return dice.choice([
        dice.choice(SWITCHES),
        "!" + dice.choice(SWITCHES),
        f"{dice.choice(NUMBERS + ['COUNT'])} {dice.choice(['<', '>=', '==', '!='])} {dice.randint(1, 3)}",
        f'{dice.choice(["", "!"])}is_substr(FLAGS, " {dice.choice(WORDS)} ")',
    ])


def random_rules(dice):
    """Every goal belongs to a switch that is off by default, so the start is free of conflicts."""
    lines = ["cdl_interface COUNT {}", 'cdl_option FLAGS { flavor data; default_value {"-a"} }']
    for at, name in enumerate(SWITCHES + NUMBERS):
        body = []
        if name in NUMBERS:
            body += [f"flavor {dice.choice(['data', 'booldata'])}", "legal_values 0 to 4",
                     f"default_value {dice.randint(0, 4)}"]
        else:
            body += [f"requires {{ {goal(dice)} }}" for _ in range(dice.randint(0, 2))]
            body += ["implements COUNT"] * (dice.random() < 0.4)
        if at > 0 and dice.random() < 0.25:
            body.append(f"{dice.choice(['parent', 'active_if'])} {dice.choice(SWITCHES[:at])}")
        lines.append(f"cdl_component {name} {{ {'; '.join(body)} }}")
    return "\n".join(lines) + "\n"


def configure(folder, *arguments):
    """The state that the arguments give, or None if they are refused."""
    done = subprocess.run(["cmlconfigure", "-b", "--json", "-", *arguments], cwd=folder,
                          capture_output=True, text=True)
    assert done.returncode in (0, REFUSED), done.stderr
    if done.returncode != 0:
        return None
    state = json.loads(done.stdout)
    state.pop("files", None)
    return state


def own_value(node):
    return node["value"] if node["enabled"] else "0"


def seen_values(state):
    return {name: own_value(node) if node["active"] else "0" for name, node in state["symbols"].items()}


def check(folder, seed):
    """Returns how many values were inferred."""
    dice = random.Random(seed)
    (folder / "rules.cdl").write_text(random_rules(dice))
    subprocess.run(["cmlcompile", "rules.cdl"], cwd=folder, check=True)
    start = configure(folder)

    switch = dice.choice(SWITCHES)
    if configure(folder, "--set", switch):
        assert configure(folder, "--set", switch, "--set", f"{switch}=0") == start, "backing out"

    answers, settings = {}, []
    for name in dice.sample(SWITCHES + NUMBERS, 5):
        value = str(dice.randint(0, 4) if name in NUMBERS else int(dice.random() < 0.8))
        if configure(folder, *settings, "--set", f"{name}={value}"):
            answers[name] = value
            settings += ["--set", f"{name}={value}"]
    state = configure(folder, *settings, "-s", "whole.ecc", "--minimal", "least.ecm")
    assert not state["conflicts"], "conflicts"
    assert answers == {name: own_value(state["symbols"][name]) for name in answers}, "answers stand"

    saved = (folder / "whole.ecc").read_text()
    assert saved.count("\n    user_value") == len(answers), "only answers are the user's"
    assert configure(folder, "-i", "whole.ecc", "-s", "again.ecc") == state, "loading back"
    assert (folder / "again.ecc").read_text() == saved, "saving again"
    assert configure(folder, "--as-is", "-i", "whole.ecc") == state, "loading back as is"
    assert seen_values(configure(folder, "-i", "least.ecm")) == seen_values(state), "minimal"
    return saved.count("\n    inferred_value")


def main(count=40):
    inferred = 0
    with tempfile.TemporaryDirectory() as name:
        for seed in range(count):
            try:
                inferred += check(Path(name), seed)
            except AssertionError as failure:
                sys.exit(f"seed {seed}: {failure}\n{(Path(name) / 'rules.cdl').read_text()}")
    assert inferred >= count // 2, "the rules gave too little to infer"


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
