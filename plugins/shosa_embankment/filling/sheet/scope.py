"""What holds for every check of a staged fill."""

from shosa.checks import Text

VALIDITY = (
    Text("A long, symmetric fill on level layers over a firm base. Each stage is placed at once and is undrained."),
    Text("Only circles that enter the ground are tried: not slips within the fill, nor sliding or squeezing."),
)
ASSUMPTIONS = (
    Text("The section does not settle. Fill added to make up for settlement, and buoyancy, are left out."),
    Text("The undrained strength of a layer is that of vertical specimens, $q_u$/2."),
)
