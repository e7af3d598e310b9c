"""A section as it is typed: a catalogue name, or a shape with its plate sizes."""

from dataclasses import replace
from functools import cached_property
from typing import Any

from pydantic import PrivateAttr

from design_checks.engine import units
from design_checks.engine.edition import AISC
from design_checks.engine.inputs import REQUIRED, Inputs, choice, flag, length, quantity, require, text
from design_checks.engine.quantity import Q
from design_checks.engine.sections.catalogue import catalogue_entry, catalogue_name, single_of
from design_checks.engine.sections.properties import Section, build, with_design_wall
from design_checks.engine.sections.shapes import Plates
from qa_project.kit.messages import N_, Text

SHAPES = {
    "I": N_("I shape"),
    "box": N_("Box"),
    "pipe": N_("Pipe"),
    "cruciform": N_("Cruciform"),
    "channel": N_("Channel"),
    "double_channel": N_("Two channels, back to back"),
    "angle": N_("Angle section"),
    "double_angle": N_("Two angles, back to back"),
    "tee": N_("Tee section"),
    "plate": N_("Flat bar"),
    "custom": N_("Custom section"),
}
_FLANGED = ("I", "cruciform", "channel", "double_channel", "tee")
_LEGGED = ("box", "angle", "double_angle")
HOLLOW = ("box", "pipe")
_NEEDS = {
    **dict.fromkeys(_FLANGED, ("d", "bf", "tf", "tw")),
    **dict.fromkeys(_LEGGED, ("d", "b", "t")),
    "pipe": ("d", "t"),
    "plate": ("d", "t"),
    "custom": ("d", "b", "A", "Ix", "Iy", "Zx", "Zy", "J"),
}
_ROOTED = ("I", "channel", "double_channel", "tee", *_LEGGED)
_USED_BY = {
    "d": tuple(SHAPES),
    **dict.fromkeys(("bf", "tw"), _FLANGED),
    "tf": (*_FLANGED, "box"),
    "b": (*_LEGGED, "custom"),
    "t": (*_LEGGED, "pipe", "plate"),
    **dict.fromkeys(("bf_bottom", "tf_bottom"), ("I",)),
    "r": _ROOTED,
    "gap": ("double_angle", "double_channel"),
}
_TABULATED = ("k", "A", "Ix", "Iy", "Sx", "Sy", "Zx", "Zy", "rx", "ry", "J", "Cw")
_MOST_OVER_SIZES = 1.15  # fillets and rounding explain no more than this
_TOO_THICK = Text("The plates are too thick for the section's size.")


def _size(name: str, label: str, symbol: str, **more: Any) -> Any:
    return length(label, symbol, None, most=10_000, shapes=_USED_BY[name], **more)


def _tabulated(kind: units.Kind, label: str, symbol: str, **more: Any) -> Any:
    return quantity(kind, label, symbol, None, advanced=True, **more)


class SectionInput(Inputs):
    name: str | None = text(
        N_("Catalogue name"), None, help=N_("Such as IPE300, UNP200, L100x10, W14x90 or HSS6x6x3/8.")
    )
    shape: str | None = choice(N_("Shape"), SHAPES, None)
    d: Q | None = _size("d", N_("Overall depth"), "d")
    bf: Q | None = _size("bf", N_("Flange width"), "b_f")
    tf: Q | None = _size("tf", N_("Flange thickness"), "t_f")
    tw: Q | None = _size("tw", N_("Web thickness"), "t_w")
    b: Q | None = _size("b", N_("Width"), "b")
    t: Q | None = _size("t", N_("Thickness"), "t")
    gap: Q | None = _size("gap", N_("Gap between the pair"), "g", least=0)
    rolled: bool | None = flag(N_("Rolled, not built from plate"), None, shapes=tuple(SHAPES))
    design_thickness: bool | None = flag(
        N_("The thickness is already the design wall"),
        None,
        shapes=HOLLOW,
        help=N_("Otherwise AISC takes 0.93 of a rolled box's or pipe's wall."),
    )
    bf_bottom: Q | None = _size("bf_bottom", N_("Bottom flange width, if different"), "b_fb", advanced=True)
    tf_bottom: Q | None = _size(
        "tf_bottom", N_("Bottom flange thickness, if different"), "t_fb", advanced=True
    )
    r: Q | None = _size("r", N_("Root or corner radius"), "r", least=0, advanced=True)
    k: Q | None = _tabulated(units.LENGTH, N_("Flange face to fillet toe"), "k")
    A: Q | None = _tabulated(units.AREA, N_("Cross-section area"), "A")
    Ix: Q | None = _tabulated(units.INERTIA, N_("Moment of inertia about x"), "I_x")
    Iy: Q | None = _tabulated(units.INERTIA, N_("Moment of inertia about y"), "I_y")
    Sx: Q | None = _tabulated(units.MODULUS, N_("Elastic modulus about x"), "S_x")
    Sy: Q | None = _tabulated(units.MODULUS, N_("Elastic modulus about y"), "S_y")
    Zx: Q | None = _tabulated(units.MODULUS, N_("Plastic modulus about x"), "Z_x")
    Zy: Q | None = _tabulated(units.MODULUS, N_("Plastic modulus about y"), "Z_y")
    rx: Q | None = _tabulated(units.LENGTH, N_("Radius of gyration about x"), "r_x")
    ry: Q | None = _tabulated(units.LENGTH, N_("Radius of gyration about y"), "r_y")
    J: Q | None = _tabulated(units.INERTIA, N_("Torsion constant"), "J")
    Cw: Q | None = _tabulated(units.WARPING, N_("Warping constant"), "C_w", least=0)

    _code: str = PrivateAttr("")

    def model_post_init(self, context: Any, /) -> None:
        self._code = (context or {}).get("code", "")

    @classmethod
    def expand(cls, typed: Any) -> Any:
        return {"name": typed} if isinstance(typed, str) else typed

    def refuse_impossible(self) -> None:
        if self.name:
            name = catalogue_name(self.name)
            built_up = Text(
                "{name} is a built-up pair, which this check does not cover. The checks of beams, "
                "columns, ties, seismic columns and braces, gussets and base plates take it.",
                name=self.name,
            )
            require(name or not single_of(self.name), "", built_up)
            require(name, "", Text("{name} is not in the section catalogue.", name=self.name))
            require(not self.shape, "shape", Text("Give a catalogue name or a shape, not both."))
            allowed = ["gap"] if (name or "").startswith("2") else []
        else:
            require(self.shape, "", Text("Give a catalogue name, or a shape with its sizes."))
            for key in _NEEDS[self.shape or ""]:
                require(getattr(self, key), key, REQUIRED)
            allowed = [key for key, shapes in _USED_BY.items() if self.shape in shapes]
        for key in _USED_BY:
            require(key in allowed or getattr(self, key) is None, key, Text("This section has no such size."))
        self._refuse_overlaps(self._plates)
        if self.shape != "custom":
            self._refuse_misprints(build("", self._plates, False))

    def _refuse_overlaps(self, p: Plates) -> None:
        if p.shape in ("plate", "custom"):
            return
        flange, web = ("tf" if self.tf else "t"), ("tw" if self.tw else "t")
        flanges = p.tf if p.shape in ("tee", "angle", "double_angle") else p.tf + p.tf_bottom
        require(flanges < p.d, flange, _TOO_THICK)
        require(p.tw * (2 if p.shape in ("box", "pipe") else 1) < min(p.bf, p.bf_bottom), web, _TOO_THICK)
        require(p.shape != "cruciform" or p.bf < p.d - 2 * p.tf, "bf", Text("The flanges would overlap."))
        room = min(p.d, p.bf) if p.shape == "box" else min(p.d - flanges, min(p.bf, p.bf_bottom) - p.tw)
        radius = "r" if self.r else "k" if self.k else web
        require(2 * p.r <= room, radius, Text("The radius does not fit in the section."))
        if self.k:
            require(p.tf <= self.k < p.d / 2, "k", Text("The radius does not fit in the section."))

    def _refuse_misprints(self, computed: Section) -> None:
        """A table in cm⁴ typed as mm⁴ is out by far more than any rolling tolerance."""
        for key in _TABULATED[1:]:
            typed, own = getattr(self, key), getattr(computed, key)
            if typed and own:
                problem = Text("This is too far from {value}. Check its unit.", value=own.shown)
                require(1 / 3 < float(typed) / float(own) < 3, key, problem)
                # Fillets add much to J, and a pair's gap may be left out.
                if key not in ("J", "Cw") and not (computed.shape.startswith("double_") and key[-1] == "y"):
                    problem = Text("The section's sizes give only {value}.", value=own.shown)
                    require(typed <= _MOST_OVER_SIZES * own, key, problem)

    @cached_property
    def _plates(self) -> Plates:
        typed = {key: float(value) for key in _USED_BY if (value := getattr(self, key)) is not None}
        sizes: dict[str, Any] = catalogue_entry(self.name or "")[0] | typed
        shape, d, t = self.shape or sizes["shape"], sizes["d"], sizes.get("t", 0)
        bf = sizes.get("bf") or sizes.get("b") or (t if shape == "plate" else d)
        tf, tw, radius = sizes.get("tf", t), sizes.get("tw", t), 0.0
        if self.rolled and shape == "box":
            radius = 2 * t
        elif self.rolled and self.k and shape in _ROOTED:
            radius = max(float(self.k) - tf, 0)
        bottom = sizes.get("bf_bottom", bf), sizes.get("tf_bottom", tf)
        return Plates(
            shape, d, bf, tf, tw, *bottom, sizes.get("r", radius), sizes.get("gap", 0), sizes.get("slope", 0)
        )

    @cached_property
    def props(self) -> Section:
        typed = {key: float(value) for key in _TABULATED if (value := getattr(self, key)) is not None}
        listed = catalogue_entry(self.name or "")[1]
        # A listed radius or modulus would contradict an area or inertia that was typed.
        derived = {"A": ("rx", "ry"), "Ix": ("rx", "Sx"), "Iy": ("ry", "Sy")}
        stale = {name for key in typed for name in derived.get(key, ())}
        tabulated = tuple(({key: listed[key] for key in listed if key not in stale} | typed).items())
        rolled = bool(self.name or self.rolled)
        if not (rolled and self.shape in HOLLOW) or self.design_thickness:
            return build(catalogue_name(self.name or "") or "", self._plates, rolled, tabulated)
        if self._code == AISC:
            return with_design_wall(self._plates, tabulated)
        return replace(build("", self._plates, rolled, tabulated), nominal_wall=True)


def section(typed: str | dict[str, Any]) -> Section:
    return SectionInput.model_validate(typed).props
