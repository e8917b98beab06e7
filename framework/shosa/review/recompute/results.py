"""Comparing a stated result with a recomputed one."""

import math
from collections.abc import Iterator
from os.path import commonprefix
from typing import Any

from shosa.checks import CheckResult, ProjectResult
from shosa.report.reading import printable
from shosa.review.recomputation import ABSOLUTE_TOLERANCE, RELATIVE_TOLERANCE

_MOST_PER_PART = 3
_LONGEST_QUOTE = 80


def result_differences(stated: ProjectResult, fresh: ProjectResult, *, complete: bool) -> Iterator[str]:
    """Every field is compared. Unless `fresh` is `complete`, only the checks that it has are."""
    if complete:
        yield from _differences("the project's verdict", stated.verdict.value, fresh.verdict.value)
        yield from _differences(
            "the checks", *(", ".join(repr(item.id) for item in side.checks) for side in (stated, fresh))
        )
        read = ({record.name: record.sha256 for record in side.provenance.files} for side in (stated, fresh))
        yield from _differences("files", *read)
    yield from _differences("project", stated.project.model_dump(mode="json"), fresh.project.model_dump(mode="json"))
    recomputed = {check.id: check for check in fresh.checks}
    pairs = [(check, recomputed[check.id]) for check in stated.checks if check.id in recomputed]
    # A long list is cut short, so checks whose verdict differs come first.
    for pair in sorted(pairs, key=lambda pair: pair[0].verdict == pair[1].verdict):
        yield from _check_differences(*pair)


def _check_differences(stated: CheckResult, fresh: CheckResult) -> Iterator[str]:
    theirs, ours = stated.model_dump(mode="json"), fresh.model_dump(mode="json")
    for part in ours:
        found = list(_differences(f"check '{stated.id}': {part}", theirs[part], ours[part]))
        # One changed input alters every point of a figure. Values are listed in full.
        if part != "values" and len(found) > _MOST_PER_PART:
            found[_MOST_PER_PART:] = [f"check '{stated.id}': {part}: {len(found) - _MOST_PER_PART} more differences."]
        yield from found


def _differences(place: str, stated: Any, fresh: Any, *, noise: float = ABSOLUTE_TOLERANCE) -> Iterator[str]:
    if isinstance(stated, dict) and isinstance(fresh, dict):
        # A sentence with numbers in it is compared by its template and its unrounded numbers.
        derived = "text" if "template" in stated and "template" in fresh else None
        for key in stated | fresh:
            if key != derived:
                within = place if key == "value" else f"{place}.{key}"
                yield from _differences(within, stated.get(key), fresh.get(key))
    elif isinstance(stated, list) and isinstance(fresh, list):
        if len(stated) != len(fresh):
            yield f"{place}: the report has {len(stated)} entries, but recomputing gives {len(fresh)}."
            return
        if place.endswith((".x", ".y", ".values")):
            # A coordinate that passes through zero is known only as well as the others.
            noise = max([noise, *(RELATIVE_TOLERANCE * abs(item) for item in fresh if type(item) is float)])
        for number, pair in enumerate(zip(stated, fresh, strict=True), start=1):
            yield from _differences(f"{place}[{number}]", *pair, noise=noise)
    elif not _agree(stated, fresh, noise):
        if isinstance(stated, str) and isinstance(fresh, str):
            skipped = len(commonprefix([stated, fresh])) - _LONGEST_QUOTE // 2  # noqa: RUF071 (words, not paths)
            stated, fresh = (f"…{text[skipped:]}" if skipped > 0 else text for text in (stated, fresh))
        yield f"{place}: the report has {_shown(stated)}, but recomputing gives {_shown(fresh)}."


def _agree(stated: object, fresh: object, noise: float) -> bool:
    if isinstance(stated, float) and isinstance(fresh, float):
        return math.isclose(stated, fresh, rel_tol=RELATIVE_TOLERANCE, abs_tol=noise)
    return type(stated) is type(fresh) and stated == fresh


def _shown(item: object) -> str:
    if isinstance(item, dict):
        item = item.get("text", item.get("value", item))
    if item is None:
        return "nothing"
    return f"{item:.9g}" if isinstance(item, float) else printable(item, longest=_LONGEST_QUOTE)
