"""The thesis behind this plugin, and the figures that are taken from it."""

from shosa.checks import Citation, Text

TONNE_FORCE = 9.80665

# Table 2.3: sand shaft, clay shaft and tip, in kPa per blow. Arrays of three follow this order throughout.
COEFFICIENT_MEANS = (0.412 * TONNE_FORCE, 1.577 * TONNE_FORCE, 10.6 * TONNE_FORCE)
COEFFICIENT_COVS = (0.611, 0.672, 0.541)
COEFFICIENT_NAMES = (Text("Shaft in sand"), Text("Shaft in clay"), Text("Pile tip"))
# Table 2.4: measured over calculated resistance at the pile head.
HEAD_RATIO_MEAN = 0.991
HEAD_RATIO_COV = 0.296


def matsui(part: Text) -> Citation:
    """The thesis, cited for one part."""
    return Citation(
        authors=Text("Matsui, K."),
        year=1992,
        title=Text("Bearing capacity of bored friction piles, allowing for the uncertainty of the ground"),
        publication=Text("Doctoral thesis, Kyushu University, doi:10.11501/3062584"),
        part=part,
    )


def equation(number: str) -> Text:
    """The source of a step that is an equation of the thesis."""
    return Text("equation {number}", number=number)
