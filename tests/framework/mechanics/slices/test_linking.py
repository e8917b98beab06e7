"""A part of the kernels has no address until a section needs it, so each kind of section is run in a new process."""

import json
import subprocess
import sys

import numba
import numpy as np
import pytest

from shosa.mechanics.slices import SearchLimits, Section, SlopeModel
from shosa.mechanics.slices.circle_search import CircleSearch
from shosa.mechanics.slices.frame import Frame
from shosa.mechanics.slices.kernels.equilibrium import solve
from shosa.mechanics.slices.kernels.layout import BISHOP, GIVEN, Slice, records
from shosa.mechanics.slices.trials import starting_trials
from support.real_sections import HAMMAH, NAILED_CUT, PILARCITOS
from support.sections import ACADS_1A

FIRST_SEARCH = """
import json, sys
from shosa.mechanics.slices import *
from shosa.mechanics.slices.kernels import linking

section, drawdown = json.loads(sys.argv[1])
model = SlopeModel(Section(**section)).with_drawdown(drawdown and RapidDrawdown(**drawdown))
print(search(model, "bishop").critical.factor, sum(not part.address for part in linking._PARTS))
"""


@pytest.mark.parametrize(
    ("section", "drawdown", "factor", "left_out"),
    [
        pytest.param(ACADS_1A, None, 0.985, 6, id="plain, by xslope"),
        pytest.param(NAILED_CUT, None, 1.475, 4, id="nails, by xslope"),
        pytest.param(HAMMAH, None, 1.150, 4, id="a curved envelope, by xslope"),
        pytest.param(PILARCITOS, {"before": 21.9456, "after": 11.2776}, 1.05, 2, id="drawdown, by Duncan et al."),
    ],
)
def test_a_first_section_readies_the_parts_that_it_needs_and_no_others(section, drawdown, factor, left_out):
    command = [sys.executable, "-c", FIRST_SEARCH, json.dumps([section, drawdown])]
    found, unready = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert (float(found), int(unready)) == (pytest.approx(factor, rel=0.01), left_out)


def test_samples_may_be_strided_or_read_only():
    model = SlopeModel(Section(**ACADS_1A))
    frame, rows = Frame(model, -1, SearchLimits()), model.sample_rows()
    strided = np.repeat(rows, 2, axis=1)[:, ::2]
    strided.flags.writeable = False
    usual, found = (CircleSearch(frame, "bishop", each).evaluate(starting_trials(frame)) for each in (rows, strided))
    assert np.array_equal(found, usual)


def test_an_array_that_would_be_misread_is_refused():
    every_other = numba.njit(lambda slices: solve(slices[::2], 1.0, BISHOP, GIVEN))
    with pytest.raises((TypeError, numba.TypingError), match=r"equilibrium\.solve takes"):
        every_other(records(Slice, 4))
