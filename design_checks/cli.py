"""`steelqa check`: one design check from a file, with no database."""

import io
import json
import os
import sys
import tempfile
import tomllib
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from design_checks.engine import registry
from design_checks.engine.edition import edition
from design_checks.engine.inputs import not_one_of
from design_checks.engine.result import Result, restated_text
from design_checks.engine.units import SYSTEMS, System
from design_checks.wording import UNCONFIRMED, VERDICTS, dagger, ratio_text
from qa_project.cli import UNUSABLE_INPUT, start_django
from qa_project.kit import catalogs
from qa_project.kit.messages import N_, InputError, Text, Translate

LARGEST_FILE = 2**20


def configure(parser: ArgumentParser) -> None:
    what = parser.add_mutually_exclusive_group(required=True)
    what.add_argument("file", metavar="FILE", nargs="?", help="JSON or TOML; - reads standard input")
    what.add_argument("--list", action="store_true", help="name every check")
    what.add_argument("--example", metavar="CHECK", help="print an input to start from")
    what.add_argument("--schema", metavar="CHECK", help="print the JSON schema of a check's input")
    parser.add_argument(
        "--json", action="store_true", help="print the result as JSON, in mm, MPa and kN, or in US units"
    )
    parser.add_argument("--pdf", metavar="OUT", type=Path, help="write the calculation sheet")
    parser.add_argument("--project", default="", help="the project's name, for the sheet")
    parser.add_argument("--mark", default="", help="of the member or connection, for the sheet")
    parser.add_argument("--units", choices=list(SYSTEMS), default="si", help="of the text and the sheet")
    parser.add_argument("--language", choices=("en", "fa"), default="en")
    parser.add_argument(
        "--value",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="correct a figure of the edition, such as bolt_Fnv.8.8=372",
    )
    parser.add_argument("--strict", action="store_true", help="exit 1 unless the verdict is pass")


def run(options: Namespace) -> int:
    translate = catalogs.translator(options.language)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a legacy console cannot show every symbol
        sys.stdout.reconfigure(encoding="utf-8" if options.json else None, errors="replace")
    if options.file is None:
        print(_about(options, translate))
        return 0
    try:
        result = registry.run(_read(options.file), dict(pair.partition("=")[::2] for pair in options.value))
    except registry.InvalidInput as invalid:
        for path, problem in invalid.errors:
            print(
                ": ".join(filter(None, ("steelqa check", path, problem.render(translate)))), file=sys.stderr
            )
        return UNUSABLE_INPUT
    if options.pdf:
        _write_pdf(result, options)
    if options.json:
        # Programs written for 0.1.0 expect SI figures beside a sheet in `mks`.
        system: System = "us" if options.units == "us" else "si"
        print(json.dumps(result.summary(translate, system), ensure_ascii=False, indent=1))
    else:
        print("\n".join(_as_text(result, options.units, translate)))
    return 1 if options.strict and result.verdict != "pass" else 0


def _about(options: Namespace, translate: Translate) -> str:
    checks = registry.checks()
    if options.list:
        return "\n".join(f"{name:32}{translate(check.title)}" for name, check in checks.items())
    if (name := options.example or options.schema or "") not in checks:
        raise not_one_of(name, list(checks))
    shown = checks[name].example if options.example else checks[name].json_schema()
    return json.dumps(shown, ensure_ascii=False, indent=1)


def _read(name: str) -> Any:
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as source:
            content = source.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(Text("{name} cannot be read: {cause}", name=name, cause=error.strerror)) from error
    if len(content) > LARGEST_FILE:
        raise InputError(Text("{name} is larger than {limit} MB.", name=name, limit=LARGEST_FILE // 2**20))
    try:
        text = content.decode(json.detect_encoding(content))
        if name.lower().endswith(".json") or text.lstrip().startswith("{"):
            return json.loads(text, object_pairs_hook=_without_repeats)
        return tomllib.loads(text)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        problem = Text("{name} is not valid JSON or TOML: {cause}", name=name, cause=str(error)[:200])
        raise InputError(problem) from error


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(Text("This is given twice."), key[:100])
        fields[key] = value
    return fields


def _as_text(result: Result, system: System, translate: Translate) -> Iterator[str]:
    yield f"{result.title.render(translate)}: {translate(VERDICTS[result.verdict])}"
    doubt = f". {translate(UNCONFIRMED)}" if result.rests_on_unconfirmed else ""
    yield f"{translate(edition(result.code).title)}, {result.method}{doubt}\n"
    for state in result.ranked:
        amounts = " / ".join(amount.text(system) for amount in (state.demand, state.capacity) if amount)
        details = ", ".join(filter(None, (amounts, state.clause, state.load_case)))
        mark = "" if state.ok else translate(N_("Not met"))
        title = restated_text(state.title, system).render(translate) + dagger(state.unconfirmed)
        yield f"{mark:>7} {ratio_text(state.ratio):>6}  {title} ({details})"
    if not result.ranked:
        yield from (f"  {name} = {amount.text(system)}" for name, amount in result.values.items())
    summary = result.summary(translate, system)
    lists = {
        Text("Conclusions"): summary["notes"],
        Text("Not checked"): summary["not_checked"],
        Text("Ids to list under confirmed"): summary["to_confirm"],
        Text("Warnings"): summary["warnings"],
        Text("Outside this check"): summary["out_of_scope"],
        Text("† Rules not checked against the standard's own text"): [
            *dict.fromkeys(state.clause for state in result.unconfirmed_rules)
        ],
        Text("† Values not checked against the standard's own text"): [
            f"{used.key} = {used.amount.text(system)}" for used in result.unconfirmed_values
        ],
        Text("Values set by the engineer"): [
            f"{used.key} = {used.amount.text(system)}" for used in result.overridden_values
        ],
    }
    for heading, items in lists.items():
        if items:
            yield f"\n{heading.render(translate)}"
            yield from (f"  - {item}" for item in items)


def _write_pdf(result: Result, options: Namespace) -> None:
    # The templates need Django's settings, and those keep a secret and a cache in the data folder.
    own_folder = os.environ.get("STEELQA_DATA_DIR", "")
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["STEELQA_DATA_DIR"] = scratch
        try:
            start_django()
        finally:
            os.environ["STEELQA_DATA_DIR"] = own_folder
        from design_checks.sheet import sheet_pdf, unsaved_frame
        from qa_project.kit.display import reading_in

        with reading_in(options.language):
            content = sheet_pdf(
                result, options.units, **unsaved_frame(options.project[:200], options.mark[:200])
            )
    try:
        options.pdf.write_bytes(content)
    except OSError as error:
        problem = Text("{name} cannot be written: {cause}", name=str(options.pdf), cause=error.strerror)
        raise InputError(problem) from error
