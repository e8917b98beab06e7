"""The paper behind the rainfall checks."""

from shosa.checks import Citation, Text


def matsuo_ueno(part: Text) -> Citation:
    """The citation of one part of the paper."""
    return Citation(
        authors=Text("Matsuo, M. & Ueno, M."),
        title=Text("Study on reliability-based design for prevention of slope failure"),
        publication=Text("Japan Society of Civil Engineers, received 1977"),
        part=part,
    )


def equation(number: int) -> Text:
    """The source of a line on the sheet."""
    return Text("equation {number}", number=number)
