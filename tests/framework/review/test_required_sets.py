"""A policy can demand a code's named criteria."""

from support import project_text, run_text

WALL = {
    "height": 3, "top_width": 2, "base_width": 2, "base_friction": 0.6, "allowable_pressure": 300,
    "backfill": {"unit_weight": 18, "friction_angle": 30},
}  # fmt: skip
RULE = 'rule = "required_factor_sets"\none_of = ["jp-road-*", "ec7-da2"]\n'


def wall(**keys):
    return run_text(project_text("slope.gravity_wall", **WALL | keys))


def test_only_a_named_set_meets_the_demand(judge):
    assert judge(RULE, wall(factor_set="jp-road-wall")).complies
    for keys, used in (
        ({"required_safety_factor": 1.5}, "none"),
        ({"factor_set": "jp-fill-regulation"}, "jp-fill-regulation"),
    ):
        assert [breach[:2] for breach in judge(RULE, wall(**keys)).breaches] == [("Factor set", used)]


def test_a_situation_that_was_not_judged_is_a_breach(judge):
    rule = RULE + 'situations = ["static", "earthquake"]'
    assert judge(rule, wall(factor_set="jp-road-wall", seismic_coefficient=0.1)).complies
    breaches = judge(rule, wall(factor_set="jp-road-wall")).breaches
    assert [breach[0] for breach in breaches] == ["Judged in the situation earthquake"]
