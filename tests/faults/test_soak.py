"""Kills every part of a production portal in turn, under steady use. DRILL_ROUNDS repeats it."""

import os
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import psycopg
import pytest

from tests import cast
from tests.faults.ward import SIGNERS, Ward
from tests.processes import Stack, eventually

ROUNDS = int(os.environ.get("DRILL_ROUNDS", 1))
WARDS = 2 if ROUNDS == 1 else 4
ACTS_BETWEEN_FAULTS = 3 if ROUNDS == 1 else 20

pytestmark = [pytest.mark.processes, pytest.mark.timeout(600 * ROUNDS)]


def staff_hospitals(count):
    agency = cast.staffed_agency("riverside").agency
    return [
        cast.staffed_hospital(agency, f"Imaginary Hospital {number}", ["stroke_primary"])
        for number in range(count)
    ]


def query(stack, sql, *values):
    with psycopg.connect(stack.postgres.url) as database:
        return database.execute(sql, values).fetchall()


def wait_for_a_sweep(stack):
    sql, now = "SELECT 1 FROM notifications_pulse WHERE swept_at > %s", datetime.now(UTC)
    eventually(lambda: query(stack, sql, now), "a sweep")


def kill_each_in_turn(stack, wards, shifts):
    def wait_for(more, count, what):
        goal = count() + more
        eventually(lambda: count() >= goal or any(shift.done() for shift in shifts), what)
        for shift in shifts:
            if shift.done():
                shift.result()

    def acts():
        return sum(ward.confirmed.copy().total() for ward in wards)

    def failures():
        return sum(ward.failures for ward in wards)

    for victim in [*stack.processes, stack.redis, stack.postgres] * ROUNDS:
        wait_for(ACTS_BETWEEN_FAULTS, acts, "steady work")
        victim.kill()
        if victim is stack.postgres:
            wait_for(1, failures, "the loss of the database to show")
        else:
            wait_for(ACTS_BETWEEN_FAULTS, acts, f"work to go on without {victim.log_path.stem}")
        victim.start()
        wait_for_a_sweep(stack)
    wait_for(ACTS_BETWEEN_FAULTS, acts, "work to resume")


def test_every_confirmed_act_outlives_every_kill_exactly_once(tmp_path):
    with Stack(tmp_path) as stack:
        stack.run("setup")
        hospitals = stack.call(staff_hospitals, WARDS)
        webs = [stack.web(wait=False), stack.web(wait=False)]
        workers, beat = [stack.worker(), stack.worker()], stack.beat()
        urls = [web.wait_until_ready().url for web in webs]
        wards = [Ward(staff, urls) for staff in hospitals]

        with ThreadPoolExecutor(WARDS) as threads:
            shifts = [threads.submit(ward.work) for ward in wards]
            try:
                kill_each_in_turn(stack, wards, shifts)
            finally:
                for ward in wards:
                    ward.closing.set()
        for shift in shifts:
            shift.result()

        confirmed = sum((ward.confirmed for ward in wards), Counter())
        kinds = list({kind for _, kind in confirmed})
        logged = "SELECT diversion_id, kind FROM ledger_event WHERE kind = ANY(%s)"
        assert Counter(query(stack, logged, kinds)) == confirmed
        stored = """SELECT d.id, state, count(s.id) FROM workflow_diversion d
            LEFT JOIN workflow_signature s ON s.diversion_id = d.id GROUP BY d.id"""
        assert set(query(stack, stored)) == {(pk, "ended", 1 + len(SIGNERS)) for pk, _ in confirmed}
        verified = stack.run("verify_log").stdout

        # Each hospital still owes its status entries, so its nurse hears of them by mail.
        for staff in hospitals:
            stack.smtp.wait_for(to=staff.charge_nurse.email)
        assert workers[0].stop() == 0
        wait_for_a_sweep(stack)
        assert [process.stop() for process in (workers[1], beat, *webs)] == [0] * 4

    kills, resent = ROUNDS * (len(stack.processes) + 2), sum(ward.failures for ward in wards)
    print(f"\n{kills} kills, {confirmed.total()} confirmed acts, {resent} failed tries. {verified}")
