"""Random people doing random things, most of them sensible so that diversions do start."""

from collections import Counter
from dataclasses import replace
from datetime import timedelta

from django.utils import timezone

from diversion.policy.refusal import Refusal
from diversion.policy.vocabulary import Designation, Slot
from diversion.rulebook.lookup import terms_for
from diversion.workflow import acts, clock
from diversion.workflow.models import Diversion, Duty
from portal.demo.stories import passing_details
from portal.rehearsal.script import Scenario
from portal.rehearsal.stage import Stage

HOSPITALS = {"a": list(Designation), "b": list(Designation), "c": ["stemi"], "d": ["trauma"]}
TWO_HATS = {
    "designee": ["house_supervisor", "administrator"],
    "two_hats": ["ed_physician", "charge_nurse"],
}
WEIGHTS = {
    "request": 8,
    "gather": 10,
    "sign": 3,
    "verbal": 2,
    "amend": 1,
    "renew": 3,
    "close": 3,
    "suspend_or_resume": 1,
    "do_duty": 3,
    "wait": 5,
}


class Walk:
    def __init__(self, source, chance, traveler):
        self.chance, self.traveler = chance, traveler
        scenario = Scenario(name="", policy="", steps=[{}], hospitals=HOSPITALS, people=TWO_HATS)
        self.stage = Stage(scenario, source)
        self.stage.hospital("b").added_signers = []
        self.stage.hospital("b").save()
        self.policy = terms_for(self.stage.agency).policy
        self.places = {hospital.pk: name for name, hospital in self.stage.hospitals.items()}
        self.outcomes = Counter()

    def step(self):
        (name,) = self.chance.choices(list(WEIGHTS), WEIGHTS.values())
        try:
            getattr(self, name)()
        except Refusal as refusal:
            self.outcomes[refusal.code] += 1
        clock.catch_up()

    def someone(self, role, hospital_id):
        if self.chance.random() < 0.15:
            return self.chance.choice(list(self.stage.people.values()))
        return self.stage.person(role, self.places[hospital_id])

    def some(self, *states):
        """Usually a request in one of these states; else any, for the act to refuse."""
        rows = list(Diversion.objects.order_by("pk"))
        fitting = [row for row in rows if row.state in states]
        rows = fitting if fitting and self.chance.random() < 0.9 else rows
        return self.chance.choices(rows) if rows else []

    def details(self, category):
        rules = self.policy.categories[category]
        details = passing_details(rules, self.chance.choice(list(rules.reasons) or [""]))
        if self.chance.random() < 0.15:
            start = timezone.now() + timedelta(minutes=self.chance.randint(10, 200))
            return replace(details, planned_start=start, expected=timedelta(hours=5))
        return details

    def request(self):
        limited = [category for limit in self.policy.limits for category in limit.categories]
        category = self.chance.choice([*self.policy.categories, *limited * 4])
        hospital = self.chance.choice(list(self.stage.hospitals.values()))
        role = self.chance.choice(["charge_nurse"] * 8 + ["provider_supervisor", "duty_officer"])
        actor = self.someone(role, hospital.pk)
        acts.request(hospital, category, self.details(category), actor=actor, initials="RH")

    def gather(self):
        for diversion in self.some("pending"):
            for slot in diversion.unsigned_slots():
                signer = self.stage.person(slot.role, self.places[diversion.hospital_id])
                acts.sign(diversion, slot, actor=signer, initials="RH")

    def sign(self):
        for diversion in self.some("pending", "active"):
            slot = self.chance.choice(list(Slot))
            who = self.chance.choice([slot.role, *TWO_HATS])
            actor = self.someone(who, diversion.hospital_id)
            acts.sign(diversion, slot, actor=actor, initials=self.chance.choice(["RH", "RH", "X"]))

    def verbal(self):
        for diversion in self.some("pending"):
            slot = self.chance.choice(diversion.unsigned_slots() or list(Slot))
            actor = self.someone("charge_nurse", diversion.hospital_id)
            name = self.chance.choice(["Ada Away", "Otto Out", actor.name])
            acts.record_verbal(diversion, slot, actor=actor, name=name, title="Chief")

    def amend(self):
        for diversion in self.some("pending"):
            actor = self.someone("ed_physician", diversion.hospital_id)
            acts.amend(diversion, self.details(diversion.category), actor=actor, initials="RH")

    def renew(self):
        for diversion in self.some("active"):
            if diversion.is_running and diversion.expires_at:
                self.traveler.move_to(
                    max(timezone.now(), diversion.expires_at - timedelta(minutes=20))
                )
            actor = self.someone("charge_nurse", diversion.hospital_id)
            details = replace(diversion.details, planned_start=None)
            acts.renew(diversion, details, actor=actor, initials="RH")

    def close(self):
        for diversion in self.some("active", "pending", "scheduled"):
            act = self.chance.choice([acts.end, acts.end, acts.remove, acts.decline, acts.withdraw])
            role = "duty_officer" if act is acts.remove else "charge_nurse"
            why = {} if act is acts.end else {"reason": "Because"}
            act(diversion, actor=self.someone(role, diversion.hospital_id), **why)

    def suspend_or_resume(self):
        for diversion in self.some("active"):
            actor = self.someone("duty_officer", diversion.hospital_id)
            if diversion.suspended:
                acts.resume(self.stage.agency, diversion.category, actor=actor)
            else:
                acts.suspend(self.stage.agency, diversion.category, actor=actor, reason="Because")

    def do_duty(self):
        owed = list(Duty.objects.open().order_by("pk"))
        for duty in self.chance.choices(owed) if owed else []:
            actor = self.someone(self.chance.choice(duty.completers), duty.hospital_id)
            if duty.signature_id:
                acts.countersign(duty, actor=actor, initials="RH")
            elif duty.kind == "call":
                acts.log_call(duty, actor=actor, reached="Someone", confirmed=True)
            else:
                acts.complete(duty, actor=actor, confirmed=True)

    def wait(self):
        self.traveler.shift(timedelta(minutes=self.chance.choice([1, 5, 20, 45, 130, 600])))
