"""What the engine writes on a sheet."""

from dataclasses import replace

import numpy as np

from shosa.checks import RandomVariable, Sheet, Text
from shosa.mechanics.slices import Reliability, Section, SlopeModel, assess, search
from shosa.mechanics.slices.kernels.circles import FACTOR
from shosa.mechanics.slices.sheet import factor_map, write_reliability
from support.sections import section, soil

MODEL = SlopeModel(Section(**section([[0, 0], [15, 0], [31, 8], [55, 8]], -6, soil("fill", 19, 9, 25))))


def test_the_map_does_not_depend_on_the_last_bits_of_tied_factors():
    found = search(MODEL, "bishop")

    def drawn(seed):
        (leads,) = found.leads
        trials = leads.trials.copy()
        trials[:, FACTOR] *= 1 + 1e-13 * np.random.default_rng(seed).standard_normal(len(trials))
        points = factor_map(replace(found, leads=(replace(leads, trials=trials),))).marks[0]
        return list(points.x), list(points.y)

    assert drawn(1) == drawn(2)


def test_a_check_may_give_the_words_for_its_own_layers():
    model = MODEL.with_layer("fill", cohesion=RandomVariable(mean=9, sd=3))
    assessment = assess(model, search(model, "bishop"), Reliability(method="monte_carlo", samples=100))
    sheet = Sheet(assessment.options, registry=None)
    write_reliability(sheet, assessment, layer_labels={"fill": Text("Embankment")})
    assert str(sheet.contents()["tables"][0].rows[0][0]) == "Embankment: Cohesion"
