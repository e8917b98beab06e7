"""A place among a check's inputs, which `use` may have moved into a definition."""

from dataclasses import dataclass, replace
from typing import Any

from shosa.project.problems import KeyPath, key_text
from shosa.workbench.editing.values import found_at


@dataclass(frozen=True)
class InputPlace:
    """`path` is where the value stands in the file's `data`, and `keys` is how the check's messages name it."""

    data: dict[str, Any]
    path: KeyPath
    keys: KeyPath = ()

    @property
    def typed(self) -> Any:
        return found_at(self.data, self.path)

    @property
    def key(self) -> str:
        return key_text(self.keys)

    def typed_keys(self) -> list[str]:
        """The keys of the table here, with those that it takes by `use`."""
        return list({key: None for path in self._tables() for key in found_at(self.data, path)})

    def __truediv__(self, part: str | int) -> "InputPlace":
        holder = next((path for path in self._tables() if part in found_at(self.data, path)), self.path)
        return replace(self, path=(*holder, part), keys=(*self.keys, part))

    def _tables(self) -> list[KeyPath]:
        found, path = list[KeyPath](), self.path
        while isinstance(table := found_at(self.data, path), dict) and path not in found:
            found.append(path)
            if not isinstance(table.get("use"), str):
                break
            path = ("define", table["use"])
        return found
