"""Records what the tree's Python reads, lists and looks for, so that the build cache knows what an answer depends on.

A read is named as in src/compiler/cache/tracked-files.ts. A path's read comes with the stamp that the path had just
before, by which the build can tell that it did not change in between.
"""
import os
import posix
import site
import stat
import sys

ROOT = os.getcwd()
OWN_FOLDER = os.path.join(os.path.dirname(os.path.abspath(__file__)), "")
# The state of the kernel, which changes without a trace in any stamp.
NOT_FILES = ("/dev/", "/proc/", "/sys/")

plain_stat = os.stat
library = ()
# What the hooks made themselves, such as temporary files.
made = set()
reported = {}
unreported = {}


def start(layers):
    """Call this before the layers are put on the module path."""
    global library
    homes = as_folders([sys.prefix, sys.base_prefix, sys.exec_prefix, site.USER_BASE or sys.prefix])
    added = as_folders(filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep)))
    library = (OWN_FOLDER,) + tuple(
        folder
        for folder in as_folders(sys.path)
        if (folder.endswith("-packages/") or (folder.startswith(homes) and folder not in added))
        and not any(layer.startswith(folder) for layer in layers)
    )
    sys.addaudithook(on_audit_event)
    # Python raises no audit event for these. Its import system calls them in `posix`.
    for name in ("stat", "lstat", "access", "readlink"):
        recorded = RecordedLook(getattr(posix, name))
        setattr(posix, name, recorded)
        setattr(os, name, recorded)
    os.environ.__class__ = RecordedEnvironment
    note("env:PYTHONPATH", "")


def take_new():
    """The reads since the last call, each with its stamp. One that is the same as before is left out."""
    new = list(unreported.items())
    unreported.clear()
    return new


def is_authors(path):
    """False for Python's own library, installed packages and this program."""
    return not (path + "/").startswith(library)


def read_unrecorded(path):
    """A file's bytes, and the read for the caller to report."""
    global made
    absolute = os.path.abspath(path)
    read = (f"file:{path}", stamp_of(absolute, "file"))
    before, made = made, {absolute}
    try:
        with open(absolute, "rb") as source:
            return source.read(), read
    finally:
        made = before


def as_folders(paths):
    return tuple(os.path.join(os.path.abspath(path), "") for path in paths)


def on_audit_event(event, arguments):
    if event == "open":
        path, _, flags = arguments
        if isinstance(path, int):
            return
        if flags & (os.O_TRUNC | os.O_EXCL):
            made.add(absolute_path(path))
        elif flags & os.O_ACCMODE != os.O_WRONLY:
            record("file", path)
    elif event in ("os.listdir", "os.scandir"):
        # An import cannot find a hidden file or an editor's backup, so the plain listing does for it.
        is_import = sys._getframe(1).f_code.co_filename.startswith("<frozen importlib")
        record("dir", "." if arguments[0] is None else arguments[0], suffix="" if is_import else "/")
    elif event == "tempfile.mkdtemp":
        made.add(absolute_path(arguments[0]))
    elif event == "sqlite3.connect":
        record("file", arguments[0])


class RecordedLook:
    """Stands in for a function such as os.stat. Like that, and unlike a `def`, it does not become a method in a class."""

    def __init__(self, look):
        self.look = look

    def __call__(self, path, *arguments, **options):
        if not isinstance(path, int):
            record("file", path, options.get("dir_fd"))
        return self.look(path, *arguments, **options)


class RecordedEnvironment(type(os.environ)):
    def __getitem__(self, name):
        note(f"env:{name}", "")
        return super().__getitem__(name)

    def __iter__(self):
        note("env:", "")
        return super().__iter__()


def absolute_path(path, dir_fd=None):
    """It keeps each "..", as the one after a link does not lead back to where the link is."""
    if isinstance(path, int):
        return os.readlink.look(f"/proc/self/fd/{path}")
    whole = os.path.join(os.getcwd() if dir_fd is None else absolute_path(dir_fd), os.fsdecode(path))
    return "/" + "/".join(part for part in whole.split("/") if part not in ("", "."))


def record(kind, path, dir_fd=None, suffix=""):
    try:
        absolute = absolute_path(path, dir_fd)
    except (OSError, TypeError):
        return  # The call that is being recorded fails too, with a better message.
    if not is_authors(absolute) or was_made(absolute) or "\0" in absolute:
        return
    if absolute.startswith(NOT_FILES) and not absolute.startswith("/dev/shm/"):
        return
    head, up, tail = absolute.partition("/..")
    note(f"{kind}:{os.path.relpath(head or '/', ROOT)}{up}{tail}{suffix}", stamp_of(absolute, kind))


def was_made(path):
    while made and path != "/":
        if path in made:
            return True
        path = os.path.dirname(path)
    return False


def note(read, stamp):
    if reported.get(read) != stamp:
        reported[read] = stamp
        unreported.setdefault(read, stamp)


def stamp_of(path, kind):
    try:
        found = plain_stat(path)
    except OSError:
        return "absent"
    if kind == "file" and not stat.S_ISREG(found.st_mode):
        return "no file"
    return f"{found.st_ctime_ns} {found.st_ino} {found.st_size}"
