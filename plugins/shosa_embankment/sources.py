"""The papers behind this plugin."""

from shosa.checks import Citation, Text

# The range of V_c that Matsuo & Kuroda found within one layer of clay.
LEAST_OBSERVED_COV, LARGEST_OBSERVED_COV = 0.1, 0.4


def matsuo_kuroda(part: Text) -> Citation:
    """The paper on base failure and exploration."""
    return Citation(
        authors=Text("Matsuo, M. & Kuroda, K."),
        year=1971,
        title=Text("Study on the soil exploration system for stability analysis of embankment"),
        publication=Text("Proceedings of the Japan Society of Civil Engineers 196, 75–86"),
        part=part,
    )


def moro_shogaki(part: Text) -> Citation:
    """The paper on anisotropy and strength gain."""
    return Citation(
        authors=Text("Moro & Shogaki"),
        title=Text("[Slope stability with initial and induced anisotropy of the undrained strength]"),
        publication=Text("National Defense Academy, in Japanese; title and date not seen"),
        part=part,
    )


def duncan_seed() -> Citation:
    """The source of the gain on an inclined plane."""
    return Citation(
        authors=Text("Duncan, J. M. & Seed, H. B."),
        year=1966,
        title=Text("[Undrained strength on an inclined plane]"),
        publication=Text("Proceedings of the ASCE 92(SM5), 21–50, as cited by Moro & Shogaki"),
    )


def terzaghi(part: Text) -> Citation:
    """The theory of one-dimensional consolidation."""
    return Citation(
        authors=Text("Terzaghi, K."),
        title=Text("[One-dimensional consolidation]"),
        publication=Text("Classical theory; the original was not seen"),
        part=part,
    )


def hansbo() -> Citation:
    """The resistance of a drain with smear and a finite discharge."""
    return Citation(
        authors=Text("Hansbo, S."),
        title=Text("[Consolidation by vertical drains with smear and well resistance]"),
        publication=Text("Second-hand, from the program geotecha"),
    )
