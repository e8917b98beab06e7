"""The base of everything in a result."""

from pydantic import BaseModel, ConfigDict


class Record(BaseModel):
    """Immutable, serialisable data that holds no NaN or infinity."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)
