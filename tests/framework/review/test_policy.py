import pytest

from shosa import InputError, PluginError
from shosa.checks import InputModel
from shosa.review import review_rule
from shosa.review.policy import known_rules, read_policy
from support import ROOT
from support.plugins import registry_of

FACTOR = 'rule = "safety_factor"\n'


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ('rule = "safty_factor"', "rule 1: there is no rule 'safty_factor'. Did you mean 'safety_factor'?"),
        ('rule = "firm.berm"', "install that plugin"),
        ("at_least = 1", "say which rule this is"),
        (FACTOR + "at_lest = 1.3", "rule 1 (safety_factor): at_lest: unknown key. Did you mean 'at_least'?"),
        (FACTOR + 'at_least = 1.3\ncheck = "a"', "Did you mean 'checks'?"),
        (FACTOR, "at_least: is required"),
        (FACTOR + "at_least = nan", "must be a finite number"),
        (FACTOR + "at_least = 0", "must be above 0"),
        (FACTOR + 'at_least = "1.3 m"', "cannot be converted"),
        (FACTOR + "at_least = 1\nchecks = []", "checks: needs at least 1"),
        (FACTOR + 'at_least = 1\noptional = "no"', "must be true or false"),
        (FACTOR + "at_least = 1\nwhere = { a = {} }", "give at_least"),
        (FACTOR + "at_least = 1\nwhere = { a = { above = 1, belw = 2 } }", "unknown key"),
        ('rule = "failure_probability"\nat_most = 1', 'For 1 per cent write 0.01 or "1 %"'),
        ('rule = "input"\nkey = "a"', "give at_least, at_most"),
        ('rule = "input"\nkey = "a"\nat_least = 5\nat_most = 2', "Swap them"),
        ('rule = "input"\nkey = "a"\nat_least = "5 m"\nat_most = "20 cm"\nabove = true', "above: must be a number"),
        ('rule = "input"\nkey = "a"\nat_least = "5 metrs"', "unknown unit 'metrs'"),
        ('rule = "input"\nkey = "a"\none_of = [{ a = 1 }]', "must be a word"),
        ('rule = "methods"', "give allowed, reliability or both"),
        ('rule = "plugins"\nallowed = { shosa = "newest" }', "not a range of versions"),
        ('rule = "no_warnings"\nkinds = ["implausable"]', "Did you mean 'implausible'?"),
        ('rule = "signatures"\nroles = ["aproved"]', "Did you mean 'approved'?"),
        ('rule = "signatures"\nroles = ["checked", "checked"]', "twice"),
        ('rule = "signatures"\nroles = "checked"\nsigners = { approved = "A" }', "not among the roles"),
        ('rule = "signatures"\nchecks = "slope.*"', "checks: unknown key"),
    ],
)
def test_a_mistake_in_a_rule_is_one_message(policy_file, registry, rule, message):
    with pytest.raises(InputError) as caught:
        read_policy(policy_file(rule), registry)
    (problem,) = caught.value.problems
    assert problem.startswith("policy.toml: rule 1")
    assert message in problem


@pytest.mark.parametrize(
    ("head", "message"),
    [
        ("", "format = 1"),
        ("format = 2\n", "newer Shosa"),
        ("format = 1\n", "at least one rule"),
        ("format = 1\n[rules]\nrule = 'samples'\n", "double brackets"),
        ("format = 1\n[policy]\nrecomput = true\n", "Did you mean 'recompute'?"),
        ("format = 1\nrecompute = true\n", "recompute: unknown key"),
    ],
)
def test_a_mistake_in_the_structure(policy_file, registry, head, message):
    with pytest.raises(InputError) as caught:
        read_policy(policy_file(head=head), registry)
    assert message in str(caught.value)


def test_all_mistakes_are_listed_at_once(policy_file, registry):
    with pytest.raises(InputError) as caught:
        read_policy(policy_file('rule = "x"', FACTOR + "at_least = 1", FACTOR), registry)
    assert [problem.split()[2] for problem in caught.value.problems] == ["1:", "3"]


def test_every_rule_gets_a_name_of_its_own(policy_file, registry):
    rule = FACTOR + "at_least = 1\n"
    policy = read_policy(policy_file(rule, rule + 'id = "4.2"', rule, 'rule = "signatures"'), registry)
    assert [demand.name for demand in policy.demands] == ["safety_factor #1", "4.2", "safety_factor #3", "signatures"]


def test_the_example_reads_as_windows_would_save_it(tmp_path, registry):
    example = ROOT / "examples/policy.toml"
    saved = tmp_path / "policy.toml"
    saved.write_bytes(example.read_text(encoding="utf-8").replace("\n", "\r\n").encode("utf-16"))
    assert read_policy(saved, registry).demands == read_policy(example, registry).demands


def test_a_plugin_cannot_replace_a_built_in_rule():
    @review_rule("signatures", title="Anything goes")
    def lenient(settings: InputModel, report):
        return []

    with pytest.raises(PluginError, match=r"Name it like 'test\.signatures'"):
        known_rules(registry_of(shosa_review_rules=[lenient]))


def test_a_rule_cannot_take_a_shared_key():
    class Settings(InputModel):
        optional: bool

    def judge(settings: Settings, report):
        return []

    with pytest.raises(ValueError, match="every rule has that key"):
        review_rule("firm.rule", title="Rule")(judge)


def test_the_manual_lists_every_rule_and_its_keys(registry):
    rows = (ROOT / "docs/review.md").read_text(encoding="utf-8").splitlines()
    for rule in known_rules(registry).values():
        (row,) = (row for row in rows if row.startswith(f"| `{rule.id}` |"))
        assert "| as `input`" in row or all(f"`{key}`" in row for key in rule.settings.model_fields)
