"""The paper behind this plugin."""

from shosa.checks import Citation, Text


def kasama_zen(part: Text) -> Citation:
    """The citation of `part` of the paper."""
    return Citation(
        authors=Text("Kasama, K. & Zen, K."),
        year=2010,
        title=Text(
            "Reliability-based analysis on the bearing capacity of cement-treated ground "
            "considering the spatial variability of shear strength"
        ),
        publication=Text("Journal of the Society of Materials Science, Japan 59(1), 44–49"),
        part=part,
    )
