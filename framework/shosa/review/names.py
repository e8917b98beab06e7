"""The words for the states and roles of signatures."""

from shosa.checks import Text, Wording


def signature_status(status: str) -> Text:
    return {
        "trusted": Text("intact and trusted"),
        "untrusted": Text("intact, but not trusted"),
        "unsigned": Text("not signed"),
        "altered": Text("altered after signing"),
    }.get(status, Text("unreadable"))


def role_name(role: str) -> Wording:
    return {"prepared": Text("Prepared"), "checked": Text("Checked"), "approved": Text("Approved")}.get(role, role)
