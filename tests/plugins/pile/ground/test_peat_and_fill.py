import pytest

from shosa_pile.ground.peat_and_fill import is_peat_or_fill


@pytest.mark.parametrize(
    ("names", "unreliable"),
    [
        (
            ("盛土(礫混じり砂)", "表土・シルト", "腐植土", "シルト質腐植土", "Fibrous peat", "Fill: sand", "TOPSOIL"),
            True,
        ),
        (("腐植土混じり粘土", "Soft peaty CLAY", "Soft CLAY with pockets of peat", "SAND with clay infill"), False),
    ],
)
def test_names_of_peat_and_made_ground(names, unreliable):
    assert [is_peat_or_fill(name) for name in names] == [unreliable] * len(names)
