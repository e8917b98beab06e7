"""The workers that share a report's drawing."""

import os
import warnings
from contextlib import closing
from functools import partial

import psutil
import pytest

from shosa import ShosaWarning
from shosa.project.work.helpers import Helpers


def helped(helpers, *calls):
    return [outcome() for outcome in helpers.share(calls, join_in=False)]


@pytest.fixture(scope="module")
def helpers():
    with closing(Helpers(2)) as helpers:
        helpers.start("json", 5)
        yield helpers


def test_one_job_starts_no_process():
    with closing(Helpers(1)) as helpers:
        helpers.start("json", 5)
        assert helped(helpers, os.getpid) == [os.getpid()]


def test_two_jobs_are_this_process_and_one_helper(helpers):
    (helper,) = set(helped(helpers, *[os.getpid] * 6))
    assert helper != os.getpid()


def test_outcomes_keep_their_order_whoever_finds_them(helpers):
    outcomes = helpers.share(partial(pow, number, 2) for number in range(50))
    assert [outcome() for outcome in outcomes] == [number**2 for number in range(50)]


def test_an_exception_is_raised_here_as_itself(helpers):
    with pytest.raises(ValueError, match="invalid literal"):
        helped(helpers, partial(int, "x"))
    assert helped(helpers, os.getpid) != [os.getpid()]


def test_a_warning_reaches_this_process(helpers):
    with pytest.warns(ShosaWarning, match="a font"):
        helped(helpers, partial(warnings.warn, "a font", ShosaWarning))


def test_what_cannot_be_sent_is_done_here(helpers):
    assert helped(helpers, lambda: 7) == [7]


def test_the_share_of_a_helper_that_died_is_done_here():
    with closing(Helpers(2)) as helpers:
        helpers.start("json")
        psutil.Process(*helped(helpers, os.getpid)).kill()
        assert helped(helpers, *[os.getpid] * 3) == [os.getpid()] * 3


def test_no_helper_outlives_the_work():
    with closing(Helpers(2)) as helpers:
        helpers.start("json")
        (helper,) = helped(helpers, os.getpid)
    assert not psutil.pid_exists(helper)
