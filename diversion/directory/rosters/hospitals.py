"""Bringing the list of hospitals into line with a table."""

import re
from collections import defaultdict
from pathlib import Path
from typing import IO

from diversion.directory.acts import hospitals as acts
from diversion.directory.acts.saving import changed_fields
from diversion.directory.authority import Authority
from diversion.directory.models import Hospital, Person
from diversion.policy.refusal import Refusal
from diversion.tables import Table, TableError, read_table

from .hospital_rows import BLANK_LEVEL, COLUMNS, Entry, RowReader
from .outcome import Outcome, all_or_nothing, blaming
from .territory import Territory
from .wording import Unreadable, name_key, namesakes

_STATE_ID = re.compile(r"\d{9}")


def import_hospitals(
    source: str | Path | IO[bytes], *, actor: Person | None, dry_run: bool = False
) -> Outcome:
    territory = Territory(Authority.read(actor).overseen())
    if not territory.agencies:
        raise TableError("There are no agencies yet. Run `diversion-portal setup` first.")
    with read_table(source, COLUMNS) as table:
        reader = RowReader(table, territory)
        entries = _read_entries(table, reader)
        with all_or_nothing(table, dry_run=dry_run):
            merge = _Merge(territory, actor, is_listing=reader.is_listing)
            for entry in entries:
                with blaming(table, entry.number):
                    merge.take(entry)
            if reader.is_listing:
                merge.retire_unlisted()
            else:
                merge.outcome.note_unread_columns(table)
    return merge.outcome


def _read_entries(table: Table, reader: RowReader) -> list[Entry]:
    entries = []
    for row in table:
        with blaming(table, row.number):
            if entry := reader.read(row):
                entries.append(entry)
    if not (entries or table.problems):
        counties = ", ".join(reader.territory.counties)
        raise TableError(f"The file lists no hospital in these counties: {counties}.")
    return entries


class _Merge:
    def __init__(self, territory: Territory, actor: Person | None, *, is_listing: bool) -> None:
        self.territory = territory
        self.actor = actor
        self.is_listing = is_listing
        self.outcome = Outcome(("added", "renamed", "updated", "retired"))
        self.known = list(Hospital.objects.filter(agency__in=territory.agencies))
        self.by_id = {each.facility_id: each for each in self.known if each.facility_id}
        self.by_name: dict[str, list[Hospital]] = defaultdict(list)
        for hospital in self.known:
            self.by_name[name_key(hospital.name)].append(hospital)
        self.entry_of: dict[Hospital, Entry] = {}

    def take(self, entry: Entry) -> None:
        hospital = self._find(entry)
        if hospital in self.entry_of:
            self._check_repeat(entry, self.entry_of[hospital])
            return
        if entry.closed:
            self._close(hospital, entry)
        elif hospital:
            self._update(hospital, entry)
        else:
            hospital = self._add(entry)
        if hospital:
            self.entry_of[hospital] = entry
        self.outcome.notes += [f"Row {entry.number}: {note}" for note in entry.designations.notes]

    def retire_unlisted(self) -> None:
        """The state drops closed hospitals from its listing. So does someone who filters it."""
        by_county = defaultdict(list)
        for hospital in self.known:
            if _STATE_ID.fullmatch(hospital.facility_id):
                by_county[hospital.county].append(hospital)
        for county, hospitals in by_county.items():
            listed = sum(each in self.entry_of for each in hospitals)
            missing = [h for h in hospitals if h not in self.entry_of and not h.retired_at]
            if len(missing) <= min(listed, max(2, len(hospitals) // 10)):
                for hospital in missing:
                    self._retire(hospital, "the state's listing no longer has it")
            elif listed:
                self.outcome.notes.append(
                    f"The file leaves out {len(missing)} hospitals in {county}. It looks like "
                    "part of the listing, so they were not retired."
                )

    def _find(self, entry: Entry) -> Hospital | None:
        name, number = entry.details["name"], entry.details["facility_id"]
        if number in self.by_id:
            return self.by_id[number]
        if entry.closed and self.is_listing:
            # A hospital's clinics and pharmacies are often listed under the same name.
            return None
        agency = entry.agency or entry.county_agency
        candidates = [
            each
            for each in namesakes(self.by_name, name)
            if not _tell_apart(number, each.facility_id)
            and (not agency or each.agency_id == agency.pk)
        ]
        if len(candidates) > 1:
            raise Unreadable(f"More than one hospital is named {name}. Give its id.")
        return candidates[0] if candidates else None

    def _check_repeat(self, entry: Entry, first: Entry) -> None:
        said = [(each.details, each.designations.held, each.closed) for each in (entry, first)]
        if said[0] != said[1]:
            raise Unreadable(f"Row {first.number} is the same hospital, with other details.")

    def _add(self, entry: Entry) -> Hospital:
        name, agencies = entry.details["name"], self.territory.agencies
        if not name:
            raise Unreadable("The hospital has no name.")
        agency = entry.agency or entry.county_agency or (len(agencies) == 1 and agencies[0])
        if not agency:
            raise Unreadable(f"{name} is new to the portal, so it needs a county or an agency.")
        details = entry.details.copy()
        details["designations"] = entry.designations.held
        hospital = acts.add_hospital(agency, actor=self.actor, **details)
        self.outcome.add("added", hospital, ", ".join([agency.name, *hospital.designation_labels]))
        self._warn_of_lookalike(hospital, entry)
        self.by_name[name_key(name)].append(hospital)
        if hospital.facility_id:
            self.by_id[hospital.facility_id] = hospital
        return hospital

    def _warn_of_lookalike(self, added: Hospital, entry: Entry) -> None:
        for other in self.known:
            shorter, longer = sorted([name_key(added.name), name_key(other.name)], key=len)
            told_apart = _tell_apart(added.facility_id, other.facility_id)
            if other.agency_id == added.agency_id and shorter in longer and not told_apart:
                self.outcome.notes.append(
                    f"Row {entry.number}: {added} counts as a new hospital. If it is {other}, "
                    "write that name instead."
                )
                return

    def _update(self, hospital: Hospital, entry: Entry) -> None:
        # By verb, the weightiest first, which is the one that the summary counts.
        done: dict[str, str] = {}
        if hospital.retired_at and self.is_listing:
            acts.restore_hospital(hospital, actor=self.actor)
            done["restored"] = "the state's listing shows it as open"
        elif hospital.retired_at:
            self.outcome.notes.append(f"{hospital} stays retired. Its own page can put it back.")
        if entry.agency and entry.agency.pk != hospital.agency_id:
            acts.move_hospital(hospital, entry.agency, actor=self.actor)
            done["moved"] = f"now under {entry.agency}"
        changes = acts.update_hospital(hospital, actor=self.actor, **_news(hospital, entry))
        if names := changes.pop("name", None):
            done["renamed"] = f"was {names[0]}"
        if changes.pop("designations", None):
            done["designated"] = ", ".join(hospital.designation_labels) or "no designations"
        if changes:
            done["updated"] = f"new {changed_fields(changes)}"
        if done:
            self.outcome.add(next(iter(done)), hospital, "; ".join(done.values()))
        else:
            self.outcome.unchanged += 1

    def _close(self, hospital: Hospital | None, entry: Entry) -> None:
        if not self.is_listing:
            name = entry.details["name"]
            self.outcome.notes.append(f"Row {entry.number}: passed over {name}: {entry.closed}.")
        elif hospital is None or hospital.retired_at:
            return
        elif entry.closed == BLANK_LEVEL:
            self.outcome.notes.append(f"{hospital} was left as it is: {entry.closed}.")
        else:
            self._retire(hospital, entry.closed)

    def _retire(self, hospital: Hospital, reason: str) -> None:
        try:
            acts.retire_hospital(hospital, actor=self.actor, reason=reason)
        except Refusal as refusal:
            self.outcome.notes.append(f"{hospital} was not retired, though {reason}. {refusal}")
        else:
            self.outcome.add("retired", hospital, reason)


def _tell_apart(one: str, other: str) -> bool:
    """Whether two different ids mean two hospitals. A roster's own numbering is not the state's."""
    same_kind = bool(_STATE_ID.fullmatch(one)) == bool(_STATE_ID.fullmatch(other))
    return bool(one and other) and same_kind


def _news(hospital: Hospital, entry: Entry) -> acts.Details:
    """The row's details. A change of letter case alone is none, so a tidied name stays tidy."""
    details = entry.details.copy()
    details["designations"] = entry.designations.applied_to(hospital.designations)
    # Only an id can show that another name means the same hospital.
    found_by_id = hospital.facility_id and hospital.facility_id == details["facility_id"]
    details["name"] = _respelled(hospital.name, details["name"] if found_by_id else "")
    if not details["facility_id"] or _STATE_ID.fullmatch(hospital.facility_id):
        details["facility_id"] = hospital.facility_id
    details["city"] = _respelled(hospital.city, details.get("city", ""))
    details["address"] = _respelled(hospital.address, details.get("address", ""))
    return details


def _respelled(old: str, new: str) -> str:
    return new if new and new.casefold() != old.casefold() else old
