"""The roles in which a report is signed."""

from shosa.base.errors import InputError, suggest

ROLES = ("prepared", "checked", "approved")
# The role of every further signature, such as a client's. It has no box.
COUNTERSIGNED = "countersigned"


def known_role(role: str) -> str:
    """`role`, or an InputError that names the nearest one."""
    if role not in (*ROLES, COUNTERSIGNED):
        raise InputError(f"There is no role '{role}'. {suggest(role, (*ROLES, COUNTERSIGNED))}")
    return role
