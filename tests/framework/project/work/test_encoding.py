from collections import namedtuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shosa.project.work.encoding import decode, encode

plain = st.none() | st.booleans() | st.integers() | st.floats() | st.text() | st.complex_numbers()
nested = st.recursive(
    plain,
    lambda inner: st.lists(inner) | st.lists(inner).map(tuple) | st.dictionaries(st.integers() | st.text(), inner),
    max_leaves=8,
)


@settings(max_examples=30)
@given(nested)
def test_plain_outcomes_come_back_exactly(outcome):
    assert repr(decode(encode(outcome))) == repr(outcome)


@pytest.mark.parametrize(
    "array",
    [
        np.array([1.5, np.nan, -np.inf, -0.0]),
        np.arange(12, dtype=np.int16).reshape(3, 4).T,
        np.arange(10.0)[::3],
        np.empty((0, 3), dtype=bool),
        np.array(["粘土", "sand"]),
        np.array(2.5),
        np.float32(0.1),
        np.float64(0.1),
        np.bool_(True),
    ],
    ids=repr,
)
def test_arrays_keep_their_type_shape_and_bits(array):
    first, second = decode(encode((array, {"again": array})))
    for found in (first, second["again"]):
        assert (type(found), found.dtype, found.shape) == (type(array), array.dtype, array.shape)
        assert found.tobytes() == array.tobytes()


@pytest.mark.parametrize(
    "outcome", [{1, 2}, np.array([None]), namedtuple("Pair", "a b")(1, 2), np.ma.array([1.0], mask=[True])], ids=repr
)
def test_what_would_come_back_changed_is_refused(outcome):
    with pytest.raises(TypeError, match="Return numbers"):
        encode([outcome])
