"""Loads the tree's Python so that no call sees what an earlier one left behind.

A build that uses the cache makes only some of the calls that a clean build makes, and must get the same answers. So a
hook's own file is run afresh for each request, and the author's other modules are imported again once a call has
changed their variables.
"""
import os
import sys
import types
from importlib.machinery import SourceFileLoader

import hook_reads

MAX_COPIED_DEPTH = 8

compiled_hooks = {}
compiled_modules = {}
# For each of the author's imported modules, its variables as they were when its import ended.
imported = {}
module_path = []


def start(layers):
    sys.path[:0] = reversed(layers)
    module_path[:] = sys.path
    execute_from_library = SourceFileLoader.exec_module

    def execute(loader, module):
        if not hook_reads.is_authors(loader.path):
            return execute_from_library(loader, module)
        # Byte code on disk is not used: it passes for current after an edit within the same second.
        if loader.path not in compiled_modules:
            compiled_modules[loader.path] = compile(loader.get_data(loader.path), loader.path, "exec")
        exec(compiled_modules[loader.path], vars(module))
        imported[module] = {name: copy_of(value) for name, value in vars(module).items()}
        imported[module]["__builtins__"] = module.__builtins__

    SourceFileLoader.exec_module = execute


def load_hook(path, reads):
    """A new module made from the file. The file's read is added to `reads`, as no other hook depends on it."""
    module = types.ModuleType(path)
    module.__file__ = os.path.abspath(path)
    if path not in compiled_hooks:
        source, read = hook_reads.read_unrecorded(path)
        reads.append(read)
        compiled_hooks[path] = compile(decode_if_utf16(source), module.__file__, "exec"), read
    code, read = compiled_hooks[path]
    reads[:] = [read]
    exec(code, vars(module))
    return module


def reset():
    """Undoes what the last call did to the working folder, the module path and the author's modules."""
    os.chdir(hook_reads.ROOT)
    # With another path, the same name may mean another module.
    if sys.path == module_path and all(is_unchanged(*entry) for entry in imported.items()):
        return
    names = [name for name, module in list(sys.modules.items()) if is_authors(module)]
    sys.path[:] = module_path
    imported.clear()
    for name in names:
        del sys.modules[name]


def is_authors(module):
    variables = vars(module) if isinstance(module, types.ModuleType) else {}
    file = variables.get("__file__")
    # A package with no file is one or more folders without __init__.py.
    return any(map(hook_reads.is_authors, [file] if file else variables.get("__path__", ())))


def is_unchanged(module, before):
    try:
        if vars(module) == before:
            return True
        # A package gains a variable for each of its modules that is imported.
        for name, value in vars(module).items():
            if isinstance(value, types.ModuleType):
                before.setdefault(name, value)
        return vars(module) == before
    except Exception:
        return False


def copy_of(value, depth=0):
    """Dicts, lists and sets are copied, to be compared later. Any other object stands for itself."""
    if depth < MAX_COPIED_DEPTH:
        if isinstance(value, dict):
            return {key: copy_of(inner, depth + 1) for key, inner in value.items()}
        if isinstance(value, list):
            return [copy_of(inner, depth + 1) for inner in value]
        if isinstance(value, set):
            return set(value)
    return value


def decode_if_utf16(source):
    """compile() accepts UTF-8 with a byte order mark and any line ends, but not UTF-16."""
    if source[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return source.decode("utf-16")
    if 0 in source[:2]:
        return source.decode("utf-16-le" if source[0] else "utf-16-be")
    return source
