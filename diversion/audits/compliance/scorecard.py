"""Every measure, for a whole selection and for each hospital in it."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

from django.urls import reverse

from diversion.audits.selection import Selection
from diversion.directory.models import Hospital
from diversion.tables import Cell

from .measures import MEASURES, Figure, Measure

HEADINGS = ("hospital", "measure", "figure", "records", "missed", "default_deadlines")


class Score(NamedTuple):
    measure: Measure
    # None where there was nothing to count.
    figure: Figure | None
    href: str


@dataclass(frozen=True)
class Scorecard:
    selection: Selection
    # Keyed by the measure's id and the hospital's; None stands for all hospitals together.
    figures: dict[tuple[str, int | None], Figure]

    @classmethod
    def of(cls, selection: Selection) -> Self:
        figures: dict[tuple[str, int | None], Figure] = {}
        for measure in MEASURES:
            groups = defaultdict(list)
            rows = measure.records(selection).order_by().values_list(*measure.columns, named=True)
            for row in rows:
                groups[row[0]].append(row)
                groups[None].append(row)
            figures |= {(measure.id, pk): measure.figure(each) for pk, each in groups.items()}
        return cls(selection, figures)

    def scores(self, hospital: int | None = None) -> list[Score]:
        query = replace(self.selection, hospital=hospital or self.selection.hospital).query
        return [
            Score(
                measure,
                self.figures.get((measure.id, hospital)),
                f"{reverse('audits:records', args=[measure.id])}?{query}",
            )
            for measure in MEASURES
        ]

    def measures(self) -> list[Measure]:
        """Those that had anything to count."""
        return [measure for measure in MEASURES if (measure.id, None) in self.figures]

    def by_hospital(self) -> list[tuple[Hospital, list[Score]]]:
        """Each hospital that had anything to count, with a score for each of `measures`."""
        shown = self.measures()
        hospitals = Hospital.objects.filter(pk__in={pk for _, pk in self.figures if pk})
        return [
            (hospital, [score for score in self.scores(hospital.pk) if score.measure in shown])
            for hospital in hospitals.order_by("name", "pk")
        ]

    def table(self) -> list[list[Cell]]:
        return [
            [hospital.name, measure.name, each.value, each.records, each.missed, each.by_default]
            for hospital, scores in self.by_hospital()
            for measure, each, _ in scores
            if each
        ]
