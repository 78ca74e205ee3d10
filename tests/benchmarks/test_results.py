import pytest

from benchmarks.results import Ratio
from benchmarks.timing import WARM_UPS, medians, p99


@pytest.mark.parametrize(
    ("figure", "bound", "verdict"),
    [
        (5, {"at_least": 0.5}, "met"),
        (4.99, {"at_least": 0.5}, "MISSED"),
        (60, {"at_most": 6}, "met"),
        (60.01, {"at_most": 6}, "MISSED"),
    ],
)
def test_a_ratio_is_judged_before_it_is_rounded(figure, bound, verdict):
    assert str(Ratio("Work", figure, 10, "ms", **bound)).split()[0] == verdict


def test_p99_leaves_out_one_sample_in_a_hundred():
    assert p99(range(300, 0, -1)) == 297


def test_a_figure_and_its_floor_take_turns_after_warming_up():
    turns = iter(range(100))
    assert medians(turns.__next__, turns.__next__, 3) == (2 * WARM_UPS + 2, 2 * WARM_UPS + 3)
