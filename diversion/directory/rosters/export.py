"""The active hospitals as a table that imports back."""

from collections.abc import Iterable

from diversion.directory.models import Agency, Hospital, Person
from diversion.ledger import log
from diversion.tables import Cell, csv_chunks

_AS_STORED = ("city", "address", "phone", "latitude", "longitude")
HEADINGS = ("id", "name", "agency", "county", "designations", "standby", *_AS_STORED)


def export_hospitals(
    agencies: Iterable[Agency], *, actor: Person | None, for_excel: bool = False
) -> str:
    hospitals = Hospital.objects.active().filter(agency__in=agencies).select_related("agency")
    rows = [_row(each) for each in hospitals.order_by("agency__slug", "name", "facility_id")]
    with log.exclusive():
        for agency in agencies:
            summary = f"Exported the hospitals of {agency}"
            log.record("export.hospitals", summary, actor=actor, agency_id=agency.pk)
    return "".join(csv_chunks(HEADINGS, rows, for_excel=for_excel))


def _row(hospital: Hospital) -> list[Cell]:
    return [
        hospital.facility_id,
        hospital.name,
        hospital.agency.slug,
        hospital.county,
        ";".join(hospital.designations),
        "yes" if hospital.standby else "no",
        *(getattr(hospital, name) for name in _AS_STORED),
    ]
