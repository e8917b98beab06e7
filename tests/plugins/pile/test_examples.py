import pytest

from shosa.checks import Registry
from support import HEADER, run_text


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        ("spt_statistics", "info"),
        ("n_value", "info"),
        ("boring_spacing", "info"),
        ("load_test", "info"),
        ("capacity", "pass"),
    ],
)
def test_the_example_runs(name, verdict):
    example = Registry().check(f"pile.{name}").example
    (result,) = run_text(f'{HEADER}[[checks]]\nid = "a"\ncheck = "pile.{name}"\n{example}').checks
    assert result.verdict == verdict
    assert result.figures
