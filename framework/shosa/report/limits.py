"""How much a received report may ask of the machine."""

from dataclasses import dataclass

from shosa.base.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Limits:
    """`megabytes` bounds the PDF, and all that is unpacked from it. The other two bound a recomputation."""

    megabytes: int = 512
    seconds: float = 600
    memory_megabytes: int = 4096

    def __post_init__(self) -> None:
        if not all(limit > 0 for limit in (self.megabytes, self.seconds, self.memory_megabytes)):
            raise InputError("Each limit must be greater than zero.")

    @property
    def size(self) -> int:
        """`megabytes` in bytes."""
        return self.megabytes * 2**20
