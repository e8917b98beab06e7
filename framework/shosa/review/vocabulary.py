"""Finding the names in a policy that stand for nothing."""

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from difflib import get_close_matches
from functools import cached_property
from typing import NamedTuple

from shosa.base.errors import PluginError
from shosa.checks import CheckResult, InputModel, Registry
from shosa.checks.inputs import nested_models
from shosa.checks.quantities import RANDOM_VARIABLE_KEYS
from shosa.review.keys import general_key, inputs_of, key_matches, matches
from shosa.review.policy import Demand
from shosa.review.rules.margins import Margin
from shosa.review.rules.ranges import input_range, value_range

_NEAR = 0.8


class UnknownName(NamedTuple):
    """A name in a policy that nothing has. It is taken as `misspelt` if an installed check has one very like it."""

    name: str
    nearest: str | None = None
    misspelt: bool = False


class Vocabulary:
    """The names that the reports use, and those that the installed checks could have used."""

    def __init__(self, registry: Registry) -> None:
        self._registry = registry
        self._checks: set[str] = set()
        self._inputs: set[str] = set()
        self._values: set[str] = set()

    def learn(self, check: CheckResult) -> None:
        self._checks |= {check.check, check.id}
        self._inputs.update(item.key for item in inputs_of(check))
        self._values.update(check.values)

    def unknown_names(self, demand: Demand) -> Iterator[UnknownName]:
        scope, keys = demand.scope, getattr(demand.settings, "key", None) or ()
        for pattern in scope.checks or ():
            yield from _unknown(pattern, matches, self._checks, lambda: self._registry.check_ids)
        for pattern in (*(scope.where or ()), *(scope.unless or ()), *(keys if demand.rule is input_range else ())):
            yield from _unknown(pattern, _is_input, self._inputs, lambda: self._possible_inputs)
        if demand.rule is value_range or isinstance(demand.settings, Margin):
            for pattern in keys:
                yield from _unknown(pattern, matches, self._values, tuple)

    @cached_property
    def _possible_inputs(self) -> set[str]:
        """Loads every check, so it is asked for only about a key that no report has."""
        keys: set[str] = set()
        for id in self._registry.check_ids:
            # A check that cannot be loaded only leaves its keys unknown. It must not stop a review of other checks.
            with suppress(PluginError):
                keys.update(_keys(self._registry.check(id).inputs, ()))
        return keys


def _unknown(
    pattern: str, fits: Callable[[str, str], bool], seen: set[str], possible: Callable[[], Collection[str]]
) -> Iterator[UnknownName]:
    if any(fits(name, pattern) for name in seen) or any(fits(name, pattern) for name in possible()):
        return
    for names, installed in ((possible(), True), (seen, False)):
        if pattern.startswith("*."):
            names = {f"*.{name.rpartition('.')[2]}" for name in names}
        if near := get_close_matches(pattern, sorted(names), n=1, cutoff=_NEAR):
            yield UnknownName(pattern, near[0], misspelt=installed)
            return
    yield UnknownName(pattern)


def _is_input(key: str, pattern: str) -> bool:
    return key_matches(key, general_key(pattern))


def _keys(model: type[InputModel], outer: tuple[type[InputModel], ...]) -> Iterator[str]:
    for name in model.model_fields:
        yield name
        if model.unit_of(name):
            yield from (f"{name}.{part}" for part in RANDOM_VARIABLE_KEYS)
        for inner in nested_models(model, name):
            if inner not in outer:
                yield from (f"{name}.{key}" for key in _keys(inner, (*outer, model)))
