"""Loads that come from a group, and whether they are those of this pile."""

from collections.abc import Iterator, Sequence

from shosa.checks import Sheet, Text
from shosa_pile.capacity.equations.foundation import Foundation
from shosa_pile.capacity.inputs.cases import group_pier
from shosa_pile.layout import at_piers
from shosa_pile.loads.handover import GroupLoads, GroupPier

# In m.
_SAME_SIZE = 0.01
_SAME_PLACE = 2.0
_SAME_DEPTH = 0.1


def judge_group(sheet: Sheet, group: GroupLoads, foundations: Sequence[Foundation], liquefaction: str | None) -> None:
    """Withholds the pass unless the group passed, on these piles and with the reductions of `liquefaction`."""
    sheet.heading(Text("Loads from the group"))
    sheet.note(
        Text("The loads are the greatest and least of every pier and case in check {source}.", source=group.source)
    )
    faults: dict[str, tuple[Text, list[str]]] = {}
    for each in foundations:
        for fault in _faults(each, group_pier(group, each.demand.name), group, liquefaction):
            faults.setdefault(str(fault), (fault, []))[1].append(each.demand.name)
    if not faults and not group.passed:
        faults[""] = Text("Not demonstrated: the group itself does not pass."), [""]
    for fault, names in faults.values():
        remark = at_piers(names, fault)
        sheet.require(Text("Pile: loads from check {source}", source=group.source), False, remark=remark)


def _faults(foundation: Foundation, pier: GroupPier, group: GroupLoads, liquefaction: str | None) -> Iterator[Text]:
    if not pier.widely_spaced:
        yield Text(
            "Not demonstrated: the piles are not shown to stand 2.5 $D$ apart, and closer ones may fail as a block."
        )
    demand = foundation.demand
    if max(abs(pier.diameter - demand.diameter), abs(pier.length - foundation.compression.length)) > _SAME_SIZE:
        yield Text("Not demonstrated: the group's piles have another diameter or length.")
    if not _same_head(foundation, pier, liquefies=liquefaction is not None):
        yield Text("Not demonstrated: the group's pile heads are at another station or level.")
    if group.liquefaction != liquefaction:
        yield Text("Not demonstrated: the group and this check must take the same liquefaction.")


def _same_head(foundation: Foundation, pier: GroupPier, *, liquefies: bool) -> bool:
    """Typed layers may begin at the head, unless it stands free or liquefied ground is laid by its depth."""
    ground, station = foundation.ground, foundation.demand.station
    if station is not None and pier.station is not None:
        level = pier.head_level
        offset = ground.head_depth - pier.head_depth if level is None else ground.head_level - level
        return abs(offset) <= _SAME_SIZE and abs(station - pier.station) <= _SAME_PLACE
    if liquefies or ground.head_depth < 0:
        return pier.head_level is None and abs(ground.head_depth - pier.head_depth) <= _SAME_DEPTH
    free = next((layer.top for layer in ground.layers if layer.estimate or layer.soil == "rock"), ground.depth)
    return free >= -pier.head_depth - _SAME_SIZE
