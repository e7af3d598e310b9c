"""Finds every string that the interface shows. `scripts/messages` runs this file."""

import ast
import re
import sys
import tomllib
from pathlib import Path

import polib
from django.utils.translation.template import templatize

from qa_project.kit import catalogs

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ("qa_project", "design_checks", "inspections")
MARKERS = {"_", "N_", "Text", "gettext", "gettext_lazy"}
CONTEXT_MARKERS = {"pgettext", "pgettext_lazy"}
TOML_KEYS = {"title", "note", "label"}
STRING = r"""u?('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
TEMPLATE_CALL = re.compile(rf"\b(?:gettext|_)\({STRING}\)|\bpgettext\({STRING}, {STRING}\)")
SLOT = re.compile(r"\{\w+\}|%\(\w+\)[sd]")


def literals(node):
    if isinstance(node, ast.IfExp):
        return literals(node.body) + literals(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def in_python(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call) and node.args:
            name = getattr(node.func, "id", getattr(node.func, "attr", ""))
            if name in MARKERS:
                assert not isinstance(node.args[0], ast.JoinedStr), f"f-string in {ast.unparse(node)}"
                yield from ((None, text) for text in literals(node.args[0]))
            elif name in CONTEXT_MARKERS:
                yield node.args[0].value, node.args[1].value


def in_template(source):
    for plain, context, text in TEMPLATE_CALL.findall(templatize(source)):
        yield (
            (None, ast.literal_eval(plain)) if plain else (ast.literal_eval(context), ast.literal_eval(text))
        )


def in_toml(data):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        if isinstance(value, dict | list):
            yield from in_toml(value)
        elif key in TOML_KEYS:
            yield None, value


def used_messages():
    """{(context, text): the first file that uses it}. Text with no words needs no translation."""
    readers = {".py": in_python, ".html": in_template, ".toml": lambda text: in_toml(tomllib.loads(text))}
    found = {}
    for folder in (*PACKAGES, "templates"):
        for path in sorted((ROOT / folder).rglob("*")):
            if path.suffix in readers and "migrations" not in path.parts:
                for context, text in readers[path.suffix](path.read_text(encoding="utf-8")):
                    if re.search(r"[A-Za-z,;]", SLOT.sub("", text)):
                        found.setdefault((context, text), path.relative_to(ROOT))
    return found


def untranslated():
    done = {(entry.msgctxt, entry.msgid) for entry in catalogs.merged()}
    return {message: path for message, path in used_messages().items() if message not in done}


def prune():
    wanted = set(used_messages())
    for path in catalogs.source_files():
        catalog = polib.pofile(str(path), encoding="utf-8", wrapwidth=0)
        for entry in list(catalog):
            if (entry.msgctxt, entry.msgid) in wanted:
                wanted.remove((entry.msgctxt, entry.msgid))
            else:
                catalog.remove(entry)
        catalog.save()


if __name__ == "__main__":
    if sys.argv[1:] == ["--prune"]:
        prune()
    last_path = None
    for (context, text), path in untranslated().items():
        comment = str(path) if path != last_path else ""
        print(polib.POEntry(msgctxt=context, msgid=text, tcomment=comment).__unicode__(wrapwidth=0))
        last_path = path
