import time
from argparse import ArgumentTypeError
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.utils import timezone

from diversion.policy.refusal import Refusal
from diversion.review.imports.columns import LABELS
from diversion.review.imports.matching import (
    LEAVE_OUT,
    Choices,
    Matcher,
    category_matcher,
    hospital_matcher,
)
from diversion.review.imports.reading import HistoryFile, Progress
from diversion.review.imports.saving import Abandoned, save
from diversion.review.imports.spool import spooled
from diversion.review.management.arguments import add_agency_argument, find_agency
from diversion.review.models import HistoryImport, Stage
from diversion.review.scope import Scope
from diversion.tables import MissingColumns, TableError, simplify

_SECONDS_A_REPORT = 2


def pair(text: str) -> tuple[str, str]:
    left, equals, right = text.rpartition("=")
    if not equals:
        raise ArgumentTypeError(f"{text!r} needs an equals sign, as in ED=ed_saturation")
    return left.strip(), right.strip()


class Command(BaseCommand):
    help = (
        "Import finished diversions from another board's CSV or XLSX export: every row or none. "
        "Rows that were imported before are passed over."
    )
    requires_system_checks = ()

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        add_agency_argument(parser)
        parser.add_argument(
            "--create-hospitals", action="store_true", help="add hospitals that the agency lacks"
        )
        pairs = {
            "--category": (
                "THEIRS=OURS",
                f"the policy's id for a category in the file, or {LEAVE_OUT} to leave its rows "
                "out; =OURS is for rows or files without a category",
            ),
            "--hospital": (
                "THEIRS=OURS",
                f"the portal's name or facility id for a hospital in the file, or {LEAVE_OUT}",
            ),
            "--column": ("KEY=HEADING", f"where to find one of: {', '.join(LABELS)}"),
        }
        for flag, (metavar, text) in pairs.items():
            parser.add_argument(
                flag, type=pair, action="append", default=[], metavar=metavar, help=text
            )

    def handle(self, *args: Any, file: Path, agency: str, **options: Any) -> None:
        scope = Scope(find_agency(agency))
        history = HistoryFile(file, scope, _choices(scope, options))
        try:
            with spooled(history.records(self._reporter("Checked"))) as batches:
                if not history.count and not history.left_out:
                    raise CommandError("The file has headings, but no rows under them.")
                job = HistoryImport.objects.create(
                    agency=scope.agency,
                    file_name=file.name.encode(errors="replace").decode(),
                    created_at=timezone.now(),
                    heartbeat_at=timezone.now(),
                    stage=Stage.CONFIRMED,
                )
                save(job, history, batches, self._reporter("Saved"))
        except TableError as error:
            raise CommandError("\n".join([str(error), *_advice(error, history)])) from None
        except (Abandoned, Refusal) as error:
            raise CommandError(str(error)) from None
        self._summarize(job, history)

    def _reporter(self, verb: str) -> Progress:
        reported = time.monotonic()

        def report(done: int, expected: int) -> None:
            nonlocal reported
            if time.monotonic() - reported >= _SECONDS_A_REPORT:
                reported = time.monotonic()
                of = f" of {expected:,}" if expected >= done else ""
                self.stderr.write(f"{verb} {done:,}{of} rows", style_func=str)

        return report

    def _summarize(self, job: HistoryImport, history: HistoryFile) -> None:
        new_hospitals = history.new_hospitals()
        self.stdout.write(
            f"Diversions added: {job.rows_added}. Already there: {history.count - job.rows_added}. "
            f"Left out: {history.left_out}. Hospitals added: {len(new_hospitals)}."
        )
        if new_hospitals:
            note = "The added hospitals are now on the board. Retire any that has closed."
            self.stderr.write(note, style_func=str)


def _choices(scope: Scope, options: dict[str, Any]) -> Choices:
    columns = {key.lower(): heading for key, heading in options["column"]}
    if unknown := columns.keys() - LABELS.keys():
        raise CommandError(f"--column has no key {min(unknown)!r}. Use: {', '.join(LABELS)}.")
    return Choices(
        columns,
        _targets(hospital_matcher(scope, Choices()), options["hospital"], ""),
        _targets(category_matcher(scope, Choices()), options["category"], _ours(scope)),
        options["create_hospitals"],
    )


def _targets(matcher: Matcher, pairs: list[tuple[str, str]], advice: str) -> dict[str, str]:
    targets: dict[str, str] = {}
    for theirs, ours in pairs:
        target = ours if ours == LEAVE_OUT else matcher.find(ours)
        if not target:
            raise CommandError(f"{ours!r} names no single {matcher.noun} of the agency.{advice}")
        if targets.setdefault(simplify(theirs), target) != target:
            raise CommandError(f"--{matcher.noun} gives {theirs!r} two meanings.")
    return targets


def _ours(scope: Scope) -> str:
    return f" Its categories are: {', '.join(scope.categories)}."


def _advice(error: TableError, history: HistoryFile) -> list[str]:
    """The flags that would answer what the file left open."""
    if isinstance(error, MissingColumns):
        advice = [f'Name the column with --column "{key}=HEADING".' for key in error.missing]
        if "category" in error.missing:
            advice.append("If all the rows are of one category, give it as --category =OURS.")
        return advice
    advice = []
    if any(key and not match.target for key, match in history.hospitals.matches.items()):
        advice.append('Match a hospital with --hospital "THEIRS=OURS", or use --create-hospitals.')
    if any(key and not match.target for key, match in history.categories.matches.items()):
        advice.append(
            'Match a category with --category "THEIRS=OURS", or leave its rows out with '
            f'--category "THEIRS={LEAVE_OUT}".{_ours(history.scope)}'
        )
    return advice
