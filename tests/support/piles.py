"""Invented logs and routes for the pile checks."""

from support import run_check

CLAY_ON_SAND = (("clay", 10, 6), ("sand", 30, 20))


def log(chainage, layers=CLAY_ON_SAND, ground_level=0, **keys):
    """Layers are (name, base, N), with a test in every metre unless N is None."""
    tests, top = [], 0
    for _, bottom, n_value in layers:
        tests += [[depth + 0.5, n_value] for depth in range(top, bottom) if n_value is not None]
        top = bottom
    typed = {"name": f"B{chainage}", "chainage": chainage, "n_values": tests, **keys}
    typed |= {"layers": [{"name": name, "bottom": bottom} for name, bottom, _ in layers]}
    return typed if ground_level is None else typed | {"ground_level": ground_level}


def route(logs, *stations, site=None, **changes):
    inputs = {"rule": "jra-1990", "diameter": 1, "length": 20, "piers": [{"station": x} for x in stations]}
    return run_check("pile.capacity", site={"logs": logs} | (site or {}), **inputs | changes)


def table(result, name):
    found = next(table for table in result.tables if table.name == name)
    return [dict(zip((str(column.heading) for column in found.columns), row, strict=True)) for row in found.rows]
