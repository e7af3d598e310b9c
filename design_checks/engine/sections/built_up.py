"""Two rolled I shapes side by side, or two channels toe to toe, with or without cover plates."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from design_checks.engine import units
from design_checks.engine.inputs import flag, require
from design_checks.engine.quantity import Q, given, least
from design_checks.engine.sections import geometry
from design_checks.engine.sections.catalogue import single_of
from design_checks.engine.sections.input import SectionInput, section
from design_checks.engine.sections.properties import Section, from_outline
from design_checks.engine.sections.shapes import Outline, Plates
from qa_project.kit.messages import N_, Text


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
        N_("Two channels stand toe to toe"), None, help=N_("Otherwise 2UNP is back to back.")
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
        for key, value in self:
            unused = key not in ("name", "gap", "toe_to_toe", "rolled") and value
            require(not unused, key, Text("This section has no such size."))
        return None

    @cached_property
    def props(self) -> Section:
        return pair(self._chord, float(self.gap or 0)) if self._chord else super().props
