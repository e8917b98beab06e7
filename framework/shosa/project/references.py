"""`{ use = "NAME" }` and `{ result = "ID.VALUE" }`."""

from collections.abc import Iterator, Mapping
from typing import Any

from shosa.base.errors import InputError, suggest
from shosa.checks.quantities import EstimatedTable
from shosa.checks.results import CheckResult
from shosa.project.problems import KeyPath, key_text

# Definitions that use one another can multiply; a typed check has a few thousand values at most.
MOST_VALUES = 200_000


def expand_definitions(typed: dict[str, Any], definitions: Mapping[str, Any]) -> dict[str, Any]:
    """`typed` with each `use` replaced by its table. Keys beside `use` override the table's own."""
    count = 0

    def expand(value: Any, path: KeyPath, active: tuple[str, ...]) -> Any:
        nonlocal count
        if (count := count + 1) > MOST_VALUES:
            raise InputError(f"its inputs expand to more than {MOST_VALUES:,} values. Read them from a file.")
        if isinstance(value, list):
            return [expand(item, (*path, index), active) for index, item in enumerate(value)]
        if not isinstance(value, dict):
            return value
        own = {key: expand(item, (*path, key), active) for key, item in value.items() if key != "use"}
        if "use" not in value:
            return own
        name, place = value["use"], key_text((*path, "use"))
        if not isinstance(name, str) or name not in definitions:
            raise InputError(f"{place}: there is no [define.{name}]. {suggest(str(name), definitions)}")
        if name in active:
            raise InputError(f"{place}: [define.{name}] uses itself: {' → '.join((*active, name))}.")
        return expand(definitions[name], path, (*active, name)) | own

    try:
        return dict(expand(typed, (), ()))
    except RecursionError:
        raise InputError("its definitions are nested too deeply.") from None


def is_result_reference(value: object) -> bool:
    """Whether a typed value is `{ result = … }`."""
    return isinstance(value, dict) and value.keys() == {"result"}


def result_references(value: Any, path: KeyPath = ()) -> Iterator[tuple[KeyPath, str, str]]:
    """(where, check id, value name) of each reference to another check's result."""
    if is_result_reference(value):
        source, _, name = str(value["result"]).rpartition(".")
        yield path, source, name
    elif isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from result_references(item, (*path, key))


def insert_results(value: Any, results: Mapping[str, CheckResult], path: KeyPath = ()) -> Any:
    """`value` with each reference replaced. The unit goes along, so that a wrong dimension is caught."""
    if is_result_reference(value):
        _, source, name = next(result_references(value))
        values = results[source].values
        if name not in values:
            raise InputError(f"{key_text(path)}: check '{source}' has no value '{name}'. {suggest(name, values)}")
        found = values[name]
        return f"{found.value!r} {found.unit}" if found.unit else found.value
    if isinstance(value, dict):
        table = {key: insert_results(item, results, (*path, key)) for key, item in value.items()}
        sizes = list(_sample_sizes(value, results))
        return EstimatedTable(table, min(sizes)) if sizes else table
    if isinstance(value, list):
        return [insert_results(item, results, (*path, index)) for index, item in enumerate(value)]
    return value


def _sample_sizes(table: dict[str, Any], results: Mapping[str, CheckResult]) -> Iterator[int]:
    """The numbers of tests behind a random variable's statistics, so that their error cannot be left behind."""
    for key in ("mean", "sd", "cov"):
        if is_result_reference(table.get(key)):
            _, source, _ = next(result_references(table[key]))
            size = results[source].values.get("sample_size")
            if size is not None and type(size.value) is int:
                yield size.value
