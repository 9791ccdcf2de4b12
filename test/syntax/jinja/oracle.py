"""Renders templates with Jinja2. Reads one JSON request; answers with each text, or null for a failure."""

import json
import sys

from jinja2 import DictLoader
from jinja2.sandbox import SandboxedEnvironment

request = json.load(sys.stdin)
environment = SandboxedEnvironment("{{%", "%}}", "{{{", "}}}", "{{#", "#}}", loader=DictLoader(request["files"]))


def render(source):
    try:
        return environment.from_string(source).render(json.loads(request["context"]))
    except Exception:
        return None


json.dump([render(source) for source in request["sources"]], sys.stdout)
