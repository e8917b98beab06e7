"""How a run uses the machine. None of this changes a result."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class RunOptions:
    """`jobs` is the number of local workers, all cores if None; `scheduler` is the address of a Dask cluster."""

    jobs: int | None = None
    scheduler: str | None = None
    cache: bool = True
    progress: bool = False
