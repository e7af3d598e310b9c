"""Sections and shorthand for the tests of moment connections."""

from tests.design_checks.engine.running import values

AISC = "aisc360-16"
KIP, KIP_IN = 4.448222, 0.1129848  # in kN and kN·m
H_COLUMN = {"shape": "I", "d": 500, "bf": 400, "tf": 30, "tw": 20}


def rolled(d, bf, tf, tw, k, A, Zx):
    sizes = {key: f"{size} in" for key, size in {"d": d, "bf": bf, "tf": tf, "tw": tw, "k": k}.items()}
    section = {"shape": "I", "rolled": True, "A": f"{A} in2", "Zx": f"{Zx} in3"} | sizes
    return {"section": section, "grade": "A992"}


W24X62 = rolled(23.7, 7.04, 0.59, 0.43, 1.09, 18.2, 153)
W24X76 = rolled(23.9, 8.99, 0.68, 0.44, 1.18, 22.4, 200)
W36X150 = rolled(35.9, 12.0, 0.94, 0.625, 1.69, 44.3, 581)
W36X194 = rolled(36.5, 12.1, 1.26, 0.765, 2.01, 57.0, 767)
W36X302 = rolled(37.3, 16.7, 1.68, 0.945, 2.63, 89.0, 1280)
W40X149 = rolled(38.2, 11.8, 0.83, 0.63, 2.01, 43.8, 598)
W14X159 = rolled(15.0, 15.6, 1.19, 0.745, 1.79, 46.7, 287)
W14X176 = rolled(15.2, 15.7, 1.31, 0.83, 1.91, 51.8, 320)
W14X730 = rolled(22.4, 17.9, 4.91, 3.07, 5.51, 215, 1660)
W18X258 = rolled(21.5, 11.8, 2.30, 1.28, 2.70, 76.0, 611)


def box(size, t, **more):
    return {"shape": "box", "d": size, "b": size, "t": t, **more}


def girder(d, bf, tf, tw):
    return {"shape": "I", "d": d, "bf": bf, "tf": tf, "tw": tw}


def asked(result):
    return set(result.summary()["to_confirm"])


def demand(result, id):
    return result.state(id).demand.number()


def found(result, *keys, unit=1):
    return [values(result)[key] / unit for key in keys]
