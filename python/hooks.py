"""Runs a tree's own Python for `content`: one JSON request a line in, one JSON answer a line out.

The working folder is the tree's root, and the arguments are the roots of its layers, the lowest first.
Only the standard library is needed.
"""
import json
import math
import os
import sys

import hook_modules
import hook_reads
from hook_reads import OWN_FOLDER, ROOT

LAYERS = tuple(os.path.join(os.path.abspath(root), "") for root in sys.argv[1:])

# Requests and answers get private descriptors, so that a hook may print, and may read or close its input.
requests = os.fdopen(os.dup(0), encoding="utf-8")
answers = os.fdopen(os.dup(1), "w", encoding="utf-8")
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
os.dup2(2, 1)

# The largest integer that JavaScript holds exactly.
MAX_INTEGER = 2**53 - 1
MAX_DEPTH = 100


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


def preprocess(module, request):
    """Gives each distinct result once, and for each language the index of its result."""
    hook = getattr(module, "preprocess", None)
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


def constants(module, _request):
    """The values of a module's upper-case names, except those that JSON cannot hold."""
    found = {}
    for name, value in vars(module).items():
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
        if file.startswith(LAYERS) and not file.startswith(OWN_FOLDER):
            place = {"file": os.path.relpath(file, ROOT), "line": trace.tb_lineno}
        trace = trace.tb_next
    if isinstance(error, SyntaxError) and error.filename:
        place = {"file": os.path.relpath(error.filename, ROOT), "line": error.lineno}
    message = message_of(error)
    return {"kind": type(error).__name__, "message": message, "place": place}


def main():
    hook_reads.start(LAYERS)
    hook_modules.start(LAYERS)
    actions = {"preprocess": preprocess, "constants": constants}
    for line in requests:
        request = json.loads(line)
        own_reads = []
        try:
            hook_modules.reset()
            module = hook_modules.load_hook(request["file"], own_reads)
            answer = {"result": actions[request["action"]](module, request)}
        except BaseException as error:
            answer = {"failure": describe_failure(error)}
        answer["ownReads"] = own_reads
        answer["newReads"] = hook_reads.take_new()
        answers.write(json.dumps(answer) + "\n")
        answers.flush()


main()
