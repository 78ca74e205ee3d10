"""The signature that starts a diversion, beside a signed-in view of one word.

The signer is signed in, so no password is hashed. No worker runs: it tells the subscribers
afterward, and `backlog` measures how fast.
"""

from collections.abc import Iterator
from http import HTTPStatus
from statistics import median

from benchmarks.client import Client
from benchmarks.results import Ratio, Result
from benchmarks.rig import Rig
from benchmarks.seeding import cast
from benchmarks.timing import medians, milliseconds
from diversion.policy.vocabulary import Role, Slot

ROUNDS = 100


def measure(rig: Rig) -> Iterator[Result]:
    hospital = cast.hospitals()[-1]
    signer = cast.holder(hospital, Role.ADMINISTRATOR)
    with rig.web() as web:
        client = Client(web.url, cast.sign_in(signer))

        def sign() -> float:
            diversion = cast.lacking_one_signature(hospital)
            act, page = f"sign-{Slot.ADMINISTRATOR}", diversion.get_absolute_url()
            form = {"act": act, f"{act}-initials": signer.initials, f"{act}-revision": 1}
            taken = milliseconds(lambda: client.post(page, form, HTTPStatus.FOUND).read())
            cast.reopen(diversion)
            return taken

        def one_word() -> float:
            return median(client.time("/one-word") for _ in range(5))

        figure, floor = medians(sign, one_word, rig.scaled(ROUNDS))
    yield Ratio("Signature that starts a diversion", figure, floor, "ms", at_most=6)
