"""What holds for every check of a staged fill."""

from shosa.checks import Text

GROUND = Text("A long, symmetric fill on level layers over a firm base.")
ASSUMPTIONS = (
    Text("The section keeps its shape: all the fill stands above the original ground, with its full weight."),
    Text("The undrained strength of a layer is that of vertical specimens, $q_u$/2."),
)
