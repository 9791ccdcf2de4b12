"""Reads a JSON list of templates. Answers with the tags that Jinja2 lexes in each, or null if it does not parse."""

import json
import sys

from jinja2 import Environment, TemplateSyntaxError

environment = Environment("{{%", "%}}", "{{{", "}}}", "{{#", "#}}", keep_trailing_newline=True)
KINDS = {"variable": "expression", "block": "statement", "comment": "comment"}


def tags(source):
    try:
        environment.parse(source)
    except TemplateSyntaxError:
        return None
    found = []
    code = ""
    for _, token, value in environment.lex(source):
        kind, _, edge = token.partition("_")
        if kind == "raw":
            found.append(["statement", "raw" if edge == "begin" else "endraw"])
        elif kind in KINDS and edge == "begin":
            code = ""
        elif kind in KINDS and edge == "end":
            found.append([KINDS[kind], code.strip()])
        else:
            code += value
    return found


json.dump([tags(source) for source in json.load(sys.stdin)], sys.stdout)
