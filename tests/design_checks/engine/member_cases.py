"""Shorthand for the tests of members. Expected values are worked by hand in N and mm, with Fy 240."""

from math import pi, sqrt

from design_checks.engine.edition import edition
from design_checks.engine.registry import run

E, G, FY = 200_000, 200_000 / 2.6, 240
ROOT = sqrt(E / FY)  # 28.87


def plates(d, bf, tf, tw, shape="I", **more):
    return {"shape": shape, "d": d, "bf": bf, "tf": tf, "tw": tw, **more}


def legs(shape, d, b, t, **more):
    return {"shape": shape, "d": d, "b": b, "t": t, **more}


def pipe(d, t, **more):
    return {"shape": "pipe", "d": d, "t": t, **more}


def member(check, section, **typed):
    return run({"check": check, "section": section, "Fy": FY} | typed)


def column(section, KL, **typed):
    return member("column", section, **{"KLx": KL, "KLy": KL, "Pu": 10} | typed)


def beam(section, Lb=0, **typed):
    return member("beam", section, **{"Lb": Lb, "Mu": 1, "Vu": 1} | typed)


def euler(slenderness):
    return pi**2 * E / slenderness**2


def critical(Fe, Fy=FY):
    return 0.658 ** (Fy / Fe) * Fy if Fy / Fe <= 2.25 else 0.877 * Fe


def cited(clause):
    return edition("mabhas10-1401").cite(clause)


def reasons(result):
    return " ".join(map(str, result.not_checked))
