"""Answers a batch of questions about PyYAML, as JSON from standard input to standard output."""

import json
import sys

import yaml


def meaning(value):
    """Spells a value so that equal spellings mean equal values of equal types."""
    if isinstance(value, dict):
        return {"entries": sorted(([meaning(k), meaning(v)] for k, v in value.items()), key=repr)}
    if isinstance(value, list):
        return [meaning(item) for item in value]
    return value if isinstance(value, str) else {"typed": repr(value)}


def read(text):
    try:
        return meaning(yaml.load(text, yaml.CSafeLoader))
    except (yaml.YAMLError, ValueError, IndexError):  # The last two come from `!!int` on other text.
        return None


def dump(request):
    """Also says how the text reads, because PyYAML's writer garbles some folded double-quoted scalars."""
    value, style = request
    text = yaml.safe_dump(value, sort_keys=False, **style)
    return {"text": text, "value": yaml.load(text, yaml.CSafeLoader)}


def well_formed(text):
    try:
        yaml.compose(text, yaml.CSafeLoader)
        return True
    except yaml.YAMLError:
        return False


OPERATIONS = {
    "load": lambda text: yaml.load(text, yaml.CSafeLoader),
    "loadWithoutLibyaml": yaml.safe_load,
    "dump": dump,
    "read": read,
    "wellFormed": well_formed,
}

batch = json.load(sys.stdin.buffer)
answers = {name: [OPERATIONS[op](item) for item in items] for name, (op, items) in batch.items()}
json.dump(answers, sys.stdout)
