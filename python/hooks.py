"""Runs a tree's own Python for `content`: one JSON request a line in, one JSON answer a line out.

The working folder is the tree's root, and the arguments are the roots of its layers, the lowest first.
Only the standard library is needed.
"""
import json
import math
import os
import sys
import types

ROOT = os.getcwd()
LAYERS = tuple(os.path.join(os.path.abspath(root), "") for root in sys.argv[1:])
sys.path[:0] = reversed(LAYERS)

# Requests and answers get private descriptors, so that a hook may print, and may read or close its input.
requests = os.fdopen(os.dup(0), encoding="utf-8")
answers = os.fdopen(os.dup(1), "w", encoding="utf-8")
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
os.dup2(2, 1)

# The largest integer that JavaScript holds exactly.
MAX_INTEGER = 2**53 - 1
MAX_DEPTH = 100

modules = {}
files_read = set()


def record_file_read(event, arguments):
    """An audit hook. The build depends on each file of the tree that a hook opens."""
    if event == "open" and isinstance(arguments[0], str):
        path = os.path.abspath(arguments[0])
        if path.startswith(LAYERS) and not path.endswith(".pyc"):
            files_read.add(os.path.relpath(path, ROOT))


def decode_if_utf16(source):
    """compile() accepts UTF-8 with a byte order mark and any line ends, but not UTF-16."""
    if source[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return source.decode("utf-16")
    if 0 in source[:2]:
        return source.decode("utf-16-le" if source[0] else "utf-16-be")
    return source


def load_module(path):
    if path not in modules:
        module = types.ModuleType(path)
        module.__file__ = os.path.abspath(path)
        with open(module.__file__, "rb") as source:
            exec(compile(decode_if_utf16(source.read()), module.__file__, "exec"), module.__dict__)
        modules[path] = module
    return modules[path]


def decode(mapping):
    """The reverse of encode(), for one JSON object."""
    return dict(mapping["$map"]) if "$map" in mapping else mapping


def encode(value, name, holders=()):
    """What JSON can carry unchanged. `name` is for a message, and `holders` are the lists and dicts around the value.

    Keys that a JavaScript object would reorder or turn into text travel as a list of pairs.
    """
    if value is None or isinstance(value, (str, bool)):
        return value
    if isinstance(value, int):
        if abs(value) > MAX_INTEGER:
            raise ValueError(f"{name} is an integer too large for a template: give it as text")
        return value
    if isinstance(value, float):
        if not math.isfinite(value):
            raise ValueError(f"{name} is {value}, which a template cannot be given")
        return value
    if not isinstance(value, (dict, list, tuple, set, frozenset)):
        raise TypeError(f"{name} has the type {type(value).__name__}, which a template cannot be given")
    if id(value) in holders:
        raise ValueError(f"{name} is a {type(value).__name__} that holds itself")
    if len(holders) > MAX_DEPTH:
        raise ValueError(f"lists and dicts are nested more than {MAX_DEPTH} deep")
    holders = (*holders, id(value))
    if isinstance(value, dict):
        items = {key: encode(inner, f"{name}[{key!r}]", holders) for key, inner in value.items()}
        if all(isinstance(key, str) and not key.isdigit() and key != "$map" for key in items):
            return items
        return {"$map": [[encode(key, f"a key of {name}", holders), inner] for key, inner in items.items()]}
    items = [encode(inner, f"{name}[{index}]", holders) for index, inner in enumerate(value)]
    return in_order(items) if isinstance(value, (set, frozenset)) else items


def in_order(items):
    """A set has no order of its own, and its items may be of types that cannot be compared."""
    try:
        return sorted(items)
    except TypeError:
        return sorted(items, key=repr)


def preprocess(request):
    """Gives each distinct result once, and for each language the index of its result."""
    hook = getattr(load_module(request["file"]), "preprocess", None)
    if hook is None:
        raise NameError("it defines no preprocess(data, lang)")
    results, distinct, chosen = [], [], []
    for language in request["languages"]:
        result = hook(json.loads(request["vars"], object_hook=decode), language)
        if not isinstance(result, dict):
            raise TypeError("preprocess() must return the parameters")
        if result not in results:
            distinct.append(encode(result, "data"))
            results.append(result)
        chosen.append(results.index(result))
    return {"distinct": distinct, "chosen": chosen}


def constants(request):
    """The values of a module's upper-case names, except those that JSON cannot hold."""
    found = {}
    for name, value in vars(load_module(request["file"])).items():
        if name.isupper():
            try:
                found[name] = encode(value, name)
            except (TypeError, ValueError):
                continue
    return found


def message_of(error):
    try:
        return str(error.args[0]) if isinstance(error, KeyError) and error.args else str(error)
    except Exception:
        return "its message cannot be shown"


def describe_failure(error):
    """The place is the innermost line of the traceback that is in the tree."""
    place = None
    trace = error.__traceback__
    while trace:
        file = trace.tb_frame.f_code.co_filename
        if file.startswith(LAYERS) and file != __file__:
            place = {"file": os.path.relpath(file, ROOT), "line": trace.tb_lineno}
        trace = trace.tb_next
    if isinstance(error, SyntaxError) and error.filename:
        place = {"file": os.path.relpath(error.filename, ROOT), "line": error.lineno}
    message = message_of(error)
    return {"kind": type(error).__name__, "message": message, "place": place}


def main():
    sys.addaudithook(record_file_read)
    actions = {"preprocess": preprocess, "constants": constants}
    imported_files = set()
    for line in requests:
        request = json.loads(line)
        module_count = len(sys.modules)
        files_read.clear()
        os.chdir(ROOT)  # The last hook may have left it.
        try:
            answer = {"result": actions[request["action"]](request)}
        except BaseException as error:
            answer = {"failure": describe_failure(error)}
        # A module is imported once and may then serve any hook, so all later answers depend on it.
        if len(sys.modules) != module_count:
            paths = (getattr(module, "__file__", None) or "" for module in list(sys.modules.values()))
            imported_files = {os.path.relpath(path, ROOT) for path in paths if path.startswith(LAYERS)}
        answer["read"] = sorted(imported_files | files_read | {request["file"]})
        answers.write(json.dumps(answer) + "\n")
        answers.flush()


main()
