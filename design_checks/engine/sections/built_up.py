"""Two rolled I shapes side by side, or two channels toe to toe, with or without cover plates."""

from dataclasses import dataclass, fields
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from design_checks.engine import units
from design_checks.engine.inputs import REQUIRED, flag, length, require
from design_checks.engine.quantity import Q, given, least
from design_checks.engine.sections import geometry
from design_checks.engine.sections.catalogue import catalogue_entry, single_of
from design_checks.engine.sections.input import SectionInput, section
from design_checks.engine.sections.properties import Section, from_outline
from design_checks.engine.sections.shapes import Outline, Plates
from qa_project.kit.messages import N_, Text

PAIR = "pair"  # among a field's shapes: only a named pair has it
LEAST_LAP = 25
NO_LAP = Text("This does not lap far enough onto both flanges.")


class Cover(NamedTuple):
    """One on each pair of flanges."""

    b: Q
    t: Q


@dataclass(frozen=True, eq=False, kw_only=True)
class BuiltUp(Section):
    """Its plate sizes are those of one chord, and `gap` lies between the flange tips."""

    chord: Section
    centres: Q  # between the chords' centroids
    cover: Cover | None

    @property
    def width(self) -> Q:
        return (2 * self.bf + self.gap).named("B")

    @property
    def toe(self) -> Q:
        """The flanges' thickness at their tips, which is less than tf where they taper."""
        slope = catalogue_entry(self.chord.name)[0].get("slope", 0)
        return (self.tf - slope * self.bf / 2).named("t_toe") if slope else self.tf

    @cached_property
    def footprint(self) -> Section:
        """The one I shape or box whose outer faces lie where the two sections' do."""
        own: dict[str, Any] = {field.name: getattr(self, field.name) for field in fields(Section)}
        width, shape = self.width.named("b_f"), "I" if self.chord.shape == "I" else "box"
        own.update(shape=shape, bf=width, b=width, bf_bottom=width)
        return Section(**own)

    @property
    def between_welds(self) -> Q:
        """A cover plate is welded along its own edges, or along the flanges' if it is wider."""
        assert self.cover
        return least(self.cover.b, self.width).named("b_w")

    @property
    def closed_J(self) -> Q:
        """Of the cell that the cover plates close. Its flow reaches the welds through the flanges."""
        assert self.cover
        webs = self.centres if self.chord.shape == "I" else self.width - self.tw
        walls = (
            self.between_welds / self.cover.t + abs(self.between_welds - webs) / self.tf + self.d / self.tw
        )
        return (2 * (webs * self.ho) ** 2 / walls).named("J_c")

    def covered(self, width: Q, thickness: Q) -> "BuiltUp":
        return pair(self.chord, float(self.gap), (float(width), float(thickness)))


@lru_cache(maxsize=128)
def pair(chord: Section, gap: float, cover: tuple[float, float] | None = None) -> BuiltUp:
    d, bf, tf, tw, r = (float(size) for size in (chord.d, chord.bf, chord.tf, chord.tw, chord.r))
    centres = gap + 2 * (bf - float(chord.x_bar))
    [left] = geometry.moved(chord.outline, -centres / 2, 0)
    rings = [left, geometry.mirrored(left)]
    for side in (-1, 1) if cover else ():
        assert cover
        rings += geometry.moved([geometry.rectangle(*cover)], 0, side * (d + cover[1]) / 2)
    # Twisting about the middle also bends each chord about its strong axis.
    outline = Outline(rings, 2 * float(chord.J), 2 * float(chord.Cw) + float(chord.Ix) * centres**2 / 2)
    shape = "double_I" if chord.shape == "I" else "double_toe_channel"
    whole = from_outline(f"2{chord.name}", Plates(shape, d, bf, tf, tw, bf, tf, r, gap), True, outline)
    plate = cover and Cover(given("b_p", cover[0], units.LENGTH), given("t_p", cover[1], units.LENGTH))
    own: dict[str, Any] = {
        "ri": chord.rz.named("r_i"),
        "chord": chord,
        "centres": given("b", centres, units.LENGTH),
    }
    return BuiltUp(**vars(whole) | own, cover=plate or None)


class MemberSection(SectionInput):
    """Any section, or a built-up pair: for the checks that know one."""

    toe_to_toe: bool | None = flag(
        N_("Two channels stand toe to toe"), None, help=N_("Otherwise 2UNP is back to back."), shapes=(PAIR,)
    )

    @cached_property
    def _chord(self) -> Section | None:
        name = single_of(self.name or "")
        single = section(name) if name else None
        return single if single and single.shape == ("channel" if self.toe_to_toe else "I") else None

    def refuse_impossible(self) -> None:
        if not self._chord:
            require(not self.toe_to_toe, "toe_to_toe", Text("Only a named pair of channels can stand so."))
            return super().refuse_impossible()
        for key in SectionInput.model_fields:
            unused = key not in ("name", "gap", "rolled") and getattr(self, key)
            require(not unused, key, Text("This section has no such size."))
        return None

    @cached_property
    def props(self) -> Section:
        return pair(self._chord, float(self.gap or 0)) if self._chord else super().props


class ColumnSection(MemberSection):
    """One whose pair may carry cover plates, for the checks that do not design those plates' welds."""

    cover_width: Q | None = length(
        N_("Width of the full-length cover plates"), "b_p", None, most=3000, shapes=(PAIR,)
    )
    cover_thickness: Q | None = length(
        N_("Thickness of the cover plates"), "t_p", None, least=3, most=100, shapes=(PAIR,)
    )

    def refuse_impossible(self) -> None:
        super().refuse_impossible()
        if not (self.cover_width or self.cover_thickness):
            return
        require(self._chord, "cover_width", Text("Give two I shapes, or two channels toe to toe."))
        for key in ("cover_width", "cover_thickness"):
            require(getattr(self, key), key, REQUIRED)
        require((self.cover_width or 0) >= (self.gap or 0) + 2 * LEAST_LAP, "cover_width", NO_LAP)

    @cached_property
    def props(self) -> Section:
        if self._chord and self.cover_width and self.cover_thickness:
            return pair(
                self._chord, float(self.gap or 0), (float(self.cover_width), float(self.cover_thickness))
            )
        return super().props


def overall_width(p: Section) -> Q:
    return p.width if isinstance(p, BuiltUp) else p.bf
