"""Runs a tree's own Python for `content`: one JSON request a line in, one JSON answer a line out.

The working folder is the tree's root, and the arguments are the roots of its layers, the lowest first.
Only the standard library is needed.
"""
import json
import os
import sys
import types

ROOT = os.getcwd()
LAYERS = tuple(os.path.join(os.path.abspath(root), "") for root in sys.argv[1:])
sys.path[:0] = reversed(LAYERS)

# Answers get a private descriptor, so that a hook may print.
answers = os.fdopen(os.dup(1), "w", encoding="utf-8")
os.dup2(2, 1)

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


def encode(value):
    """Keys that a JavaScript object would reorder or turn into text travel as a list of pairs."""
    if isinstance(value, dict):
        if all(isinstance(key, str) and not key.isdigit() for key in value):
            return {key: encode(inner) for key, inner in value.items()}
        return {"$map": [[key, encode(inner)] for key, inner in value.items()]}
    if isinstance(value, (list, tuple)):
        return [encode(inner) for inner in value]
    if isinstance(value, (set, frozenset)):
        return sorted(value)
    if value is None or isinstance(value, (str, int, float)):
        return value
    raise TypeError(f"a template cannot be given a value of type {type(value).__name__}")


def preprocess(request):
    """Gives each distinct result once, and for each language the index of its result."""
    hook = getattr(load_module(request["file"]), "preprocess", None)
    if hook is None:
        raise NameError("it defines no preprocess(data, lang)")
    distinct, chosen = [], []
    for language in request["languages"]:
        result = hook(json.loads(request["vars"], object_hook=decode), language)
        if not isinstance(result, dict):
            raise TypeError("preprocess() must return the parameters")
        if result not in distinct:
            distinct.append(result)
        chosen.append(distinct.index(result))
    return {"distinct": encode(distinct), "chosen": chosen}


def constants(request):
    """The values of a module's upper-case names, except those that JSON cannot hold."""
    found = {}
    for name, value in vars(load_module(request["file"])).items():
        if name.isupper():
            try:
                found[name] = encode(value)
            except TypeError:
                continue
    return found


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
    message = str(error.args[0]) if isinstance(error, KeyError) and error.args else str(error)
    return {"kind": type(error).__name__, "message": message, "place": place}


def main():
    sys.addaudithook(record_file_read)
    actions = {"preprocess": preprocess, "constants": constants}
    imported_files = set()
    for line in sys.stdin:
        request = json.loads(line)
        module_count = len(sys.modules)
        files_read.clear()
        try:
            answer = {"result": actions[request["action"]](request)}
        except (Exception, SystemExit) as error:
            answer = {"failure": describe_failure(error)}
        # A module is imported once and may then serve any hook, so all later answers depend on it.
        if len(sys.modules) != module_count:
            paths = (getattr(module, "__file__", None) or "" for module in list(sys.modules.values()))
            imported_files = {os.path.relpath(path, ROOT) for path in paths if path.startswith(LAYERS)}
        answer["read"] = sorted(imported_files | files_read | {request["file"]})
        print(json.dumps(answer), file=answers, flush=True)


main()
