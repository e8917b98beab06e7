"""What holds for every check of a staged fill."""

from shosa.checks import Text

GROUND = Text("A long, symmetric fill on level layers over a firm base. Each stage is placed at once and is undrained.")
ASSUMPTIONS = (
    Text("The section does not settle. Fill added to make up for settlement, and buoyancy, are left out."),
    Text("The undrained strength of a layer is that of vertical specimens, $q_u$/2."),
)
