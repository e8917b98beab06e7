"""The sources behind this plugin."""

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


def fhwa_deep_mixing() -> Citation:
    """The manual on columns and walls under a fill."""
    return Citation(
        authors=Text("Federal Highway Administration"),
        year=2013,
        title=Text("Design manual: deep mixing for embankment and foundation support"),
        publication=Text("FHWA-HRT-13-046; its equations were taken second-hand"),
        part=Text("section 6.1 and table 12"),
    )
