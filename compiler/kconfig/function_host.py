"""Serves a module of Kconfig functions to cmlcompile, which holds a copy of this text.

A request is a line. A reply is a list of strings: a line with the count, then a line for each.

    at the start      <- "ok", then the name, least and most arguments of each function
    a call         -> <- "ok", result
    an empty line  -> <- "ok", then a kind and a name for each thing that was read

A call is its line, file, name and arguments, with carriage returns between them.
In place of "ok", a reply may have "error" and what went wrong.
"""

import gc
import os
import sys
from types import ModuleType, SimpleNamespace

requests = open(os.dup(0), encoding="utf-8", errors="surrogateescape", newline="\n")
replies = open(os.dup(1), "w", encoding="utf-8", errors="surrogateescape", newline="\n")
inputs: "dict[tuple[str, str], None]" = {}


def on_one_line(text: str) -> str:
    return text.replace("\r", " ").replace("\n", " ").replace("\0", "")


def send(*fields: str) -> None:
    replies.write("\n".join([str(len(fields)), *map(on_one_line, fields), ""]))
    replies.flush()


def receive() -> str:
    return requests.readline()[:-1]


def note(kind: str, name: object) -> None:
    if isinstance(name, (str, bytes, os.PathLike)):
        inputs[kind, os.fsdecode(name)] = None


def watch_inputs() -> None:
    """Notes what the module takes from outside, so that --if-stale can look at it again."""
    real_getitem, real_stat = type(os.environ).__getitem__, os.stat

    def getitem(environment: object, name: str) -> str:
        note("variable", name)
        return real_getitem(environment, name)

    def stat(path: object, **options: object) -> os.stat_result:
        note("path", path)
        return real_stat(path, **options)

    def audit(event: str, arguments: tuple) -> None:
        if event == "open" and arguments[2] & os.O_ACCMODE == os.O_RDONLY:
            note("file", arguments[0])
        elif event in ("os.listdir", "os.scandir") and "importlib" not in sys._getframe(1).f_code.co_filename:
            note("folder", arguments[0])

    type(os.environ).__getitem__, os.stat = getitem, stat
    sys.addaudithook(audit)


def list_inputs() -> "list[str]":
    """Python's own library counts as part of the system, and a cached module as its source."""
    for module in list(sys.modules.values()):
        note("file", getattr(module, "__file__", None))
    library = os.path.dirname(os.__file__) + os.sep
    return [field for kind, name in list(inputs) for field in (kind, name)
            if not name.startswith(library) and not name.endswith(".pyc")]


def load(path: str) -> dict:
    sys.path[0] = os.path.dirname(os.path.abspath(path))
    module = ModuleType(os.path.splitext(os.path.basename(path))[0])
    module.__file__ = path
    sys.modules.setdefault(module.__name__, module)
    with open(path, "rb") as source:
        exec(compile(source.read(), path, "exec"), vars(module))
    return dict(module.functions)


def call(functions: dict, line: str, file: str, name: str, *arguments: str) -> str:
    result = functions[name][0](SimpleNamespace(filename=file, linenr=int(line)), name, *arguments)
    if not isinstance(result, str):
        raise TypeError(f"the result is {type(result).__name__}, not str")
    return result


def describe(error: BaseException) -> str:
    trace = error.__traceback__
    while trace.tb_next:
        trace = trace.tb_next
    file = trace.tb_frame.f_code.co_filename
    return f"{type(error).__name__}: {error}" + ("" if file == "<string>" else f" ({file}:{trace.tb_lineno})")


def main() -> None:
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what the module prints must not be taken for a reply
    gc.freeze()  # all that Python has loaded so far stays, so collections need not look at it
    watch_inputs()
    try:
        functions = load(sys.argv[1])
        send("ok", *(str(field) for name, (_, least, most) in functions.items()
                     for field in (name, least, -1 if most is None else most)))
        for request in iter(receive, ""):
            send("ok", call(functions, *request.split("\r")))
        send("ok", *list_inputs())
    except BaseException as error:
        send("error", describe(error))


main()
