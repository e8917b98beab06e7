"""The roles in which a report is signed."""

from shosa.base.errors import InputError, suggest

ROLES = ("prepared", "checked", "approved")


def known_role(role: str) -> str:
    """`role`, or an InputError that names the nearest one."""
    if role not in ROLES:
        raise InputError(f"There is no role '{role}'. {suggest(role, ROLES)}")
    return role
