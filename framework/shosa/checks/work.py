"""How a check hands over a long computation."""

from collections.abc import Callable, Iterator, Sequence
from typing import Protocol, TypeVar

from shosa.base.text import Wording

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


class Work(Protocol):
    def map(self, function: Callable[[Task], Outcome], tasks: Sequence[Task], *, label: Wording) -> Iterator[Outcome]:
        """`function` of each task, in order, on whatever workers the run has, resuming from its cache.

        `function` is a module-level function, or a `functools.partial` of one, that depends on nothing but its
        arguments. Tasks can be pickled and carry their own seeds. An outcome is a number, a string, None, a NumPy
        array, or a tuple, list or dict of these. Aim for tasks of 0.2 to 5 seconds, however many workers there are.
        """
        ...


class SerialWork:
    """Does the work in this process, with no cache."""

    def map(self, function: Callable[[Task], Outcome], tasks: Sequence[Task], *, label: Wording) -> Iterator[Outcome]:
        return map(function, tasks)
