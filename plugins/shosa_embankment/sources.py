"""The papers behind this plugin."""

from shosa.checks import Citation, Text


def matsuo_kuroda(part: Text) -> Citation:
    return Citation(
        authors=Text("Matsuo, M. & Kuroda, K."),
        year=1971,
        title=Text("Study on the soil exploration system for stability analysis of embankment"),
        publication=Text("Proceedings of the Japan Society of Civil Engineers 196, 75–86"),
        part=part,
    )
