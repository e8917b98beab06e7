from hypothesis import given, settings
from hypothesis import strategies as st

from shosa_pile.ground.columns import Piece, connect, joined


@st.composite
def columns(draw):
    top, pieces = draw(st.integers(-6, 6)), []
    for stratum, thickness in draw(st.lists(st.tuples(st.integers(0, 3), st.integers(1, 5)), min_size=1, max_size=7)):
        pieces.append(Piece(stratum, top, top + thickness))
        top += thickness
    return joined(pieces)


@settings(max_examples=150)
@given(columns(), columns())
def test_the_section_meets_each_log_exactly(left, right):
    span = connect(left, right)
    assert (span.column(0), span.column(1)) == (left, right)
