"""The words for the states and roles of signatures."""

from shosa.checks import Text, Wording


def signature_status(status: str) -> Text:
    """A verification's status, in words."""
    return {
        "trusted": Text("intact and trusted"),
        "untrusted": Text("intact, but not trusted"),
        "unsigned": Text("not signed"),
        "altered": Text("altered after signing"),
    }.get(status, Text("unreadable"))


def role_name(role: str) -> Wording:
    """A signer's role, as the cover has it."""
    return {
        "prepared": Text("Prepared"),
        "checked": Text("Checked"),
        "approved": Text("Approved"),
        "countersigned": Text("Countersigned"),
    }.get(role, role)
