"""A task's outcome as bytes. Unlike a pickle, reading them back can run no code.

Every outcome passes through here, so a check gets the same types whether it was computed here, elsewhere or before.
"""

import io
import json
from typing import Any

import numpy as np

_CONTAINERS = {"tuple": tuple, "list": list}


def encode(outcome: object) -> bytes:
    """One line of JSON for the structure, then each array in NumPy's own format."""
    arrays = io.BytesIO()

    def node(value: Any) -> Any:
        kind = type(value)
        if value is None or kind in (bool, int, float, str):
            return value
        if kind in (tuple, list):
            return [kind.__name__, *map(node, value)]
        if kind is dict:
            return ["dict", *([node(key), node(item)] for key, item in value.items())]
        if kind is complex:
            return ["complex", value.real, value.imag]
        if (kind is np.ndarray or isinstance(value, np.generic)) and not value.dtype.hasobject:
            np.lib.format.write_array(arrays, np.asarray(value), allow_pickle=False)
            return ["array" if kind is np.ndarray else "scalar"]
        raise TypeError(
            f"a task returned {'an array of objects' if kind is np.ndarray else f'a {kind.__name__}'}. Return numbers, "
            "strings, None and NumPy arrays, in plain tuples, lists and dicts"
        )

    return json.dumps(node(outcome)).encode() + b"\n" + arrays.getvalue()


def decode(content: bytes) -> Any:
    """The outcome that `encode` was given."""
    stream = io.BytesIO(content)

    def value(node: Any) -> Any:
        if not isinstance(node, list):
            return node
        kind, *items = node
        if kind in _CONTAINERS:
            return _CONTAINERS[kind](map(value, items))
        if kind == "dict":
            return {value(key): value(item) for key, item in items}
        if kind == "complex":
            return complex(*items)
        array = np.lib.format.read_array(stream, allow_pickle=False)
        return array if kind == "array" else array[()]

    return value(json.loads(stream.readline()))
