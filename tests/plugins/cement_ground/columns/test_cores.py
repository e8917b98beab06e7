"""The cores are held to all that the variability factor took for granted."""

import math

import numpy as np
import pytest
from scipy import stats

from shosa import Registry
from shosa.errors import InputError
from support import HEADER, project_text, run_text, values

REGISTRY = Registry()
DESIGN = HEADER + '[[checks]]\nid = "dm"\ncheck = "cement_ground.columns"\n'
EXAMPLE = REGISTRY.check("cement_ground.columns").example + "\n"


def cores(exceeding, cov, count=30):
    """Evenly spaced quantiles of a lognormal strength, 80 % of which is above `exceeding`."""
    deviates = stats.norm.ppf((np.arange(count) + 0.5) / count) + stats.norm.ppf(0.8)
    return (exceeding * np.exp(math.sqrt(math.log(1 + cov**2)) * deviates)).tolist()


def accept(strengths, design=EXAMPLE, **inputs):
    inputs = {"core_strengths": strengths, "design_strength": {"result": "dm.specified_strength"}} | inputs
    text = DESIGN + design + project_text("cement_ground.core_acceptance", **inputs).removeprefix(HEADER)
    return run_text(text, registry=REGISTRY).checks[1]


def missed(result):
    return {str(criterion.limit_state) for criterion in result.criteria if not criterion.met}


def test_one_reference_brings_the_chance_and_the_scatter():
    result = accept(cores(1800, 0.5))
    assert result.verdict == "pass"
    assert values(result)["assumed_cov"] == 0.5
    assert result.criteria[0].limit == pytest.approx(20)


def test_ground_just_as_specified_is_not_proven():
    assert accept(cores(1000, 0.5)).verdict == "fail"


def test_more_scatter_than_was_assumed_fails_although_the_percent_defective_is_met():
    assert missed(accept(cores(2100, 1.2))) == {"Percentage below the low strength"}


def test_uniform_ground_with_too_low_a_mean_fails():
    assert missed(accept(cores(1200, 0.1))) == {"Mean strength"}


def test_a_looser_typed_requirement_does_not_count():
    chained = {"design_strength": 300, "allowable_percent_defective": {"result": "dm.allowable_percent_defective"}}
    assert values(accept(cores(900, 0.5), **chained))["observed_percent_defective"] > 20
    assert accept(cores(1800, 0.5), allowable_percent_defective=45).criteria[0].limit == pytest.approx(20)


def test_no_cores_pass_against_a_design_that_fails():
    result = accept(cores(3000, 0.3), EXAMPLE.replace("area_ratio = 0.2", "area_ratio = 0.1"))
    assert missed(result) == {"The design's requirement is known"}


@pytest.mark.parametrize("inputs", [{"design_strength": {"result": "dm.design_shear_strength"}}, {"strength_cov": 0.3}])
def test_another_strength_or_scatter_is_refused(inputs):
    with pytest.raises(InputError, match=next(iter(inputs))):
        accept(cores(1800, 0.5), **inputs)
