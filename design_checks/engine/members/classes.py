"""The local-buckling class of a section."""

from design_checks.engine.calc import Calc
from design_checks.engine.check import check
from design_checks.engine.materials import YieldSteel
from design_checks.engine.members import elements
from design_checks.engine.members.axial import SectionCheck
from design_checks.engine.members.girders import Girder
from qa_project.kit.messages import N_, Text


@check(
    "section_class",
    N_("Local-buckling class of a section"),
    "member",
    example={"section": {"shape": "I", "d": 800, "bf": 300, "tf": 12, "tw": 8}, "grade": "ST37"},
)
class SectionClass(YieldSteel, SectionCheck):
    def calculate(self, c: Calc) -> None:
        p, Fy = self.section.props, self.yield_stress(c)
        compressed = elements.compression_elements(c, p, Fy)
        for element in compressed:
            with c.part(element.id, element.title):
                c.step(N_("In compression"), "Table B4.1a", element.ratio, element.limit)
                c.report(ratio=element.ratio, compression_limit=element.limit)
            slender = element.ratio > element.limit
            words = (
                N_("{part} is slender in compression.")
                if slender
                else N_("{part} is not slender in compression.")
            )
            c.note(Text(words, part=Text(element.title)))
        bent = elements.flexural_elements(c, p, Fy)
        if p.shape == "I" and not p.doubly_symmetric:
            girder = Girder(c, p, Fy, sagging=True)
            bent = {"flange": girder.flange, "web": girder.web}
        for id, part in bent.items():
            with c.part(id, elements.TITLES[id]):
                c.step(N_("In bending about x"), "Table B4.1b", *part.span)
                c.report(compact_limit=part.compact_limit, noncompact_limit=part.slender_limit)
            words = (
                N_("{part} is slender in bending.")
                if part.slender
                else N_("{part} is noncompact in bending.")
            )
            c.note(
                Text(
                    N_("{part} is compact in bending.") if part.compact else words,
                    part=Text(elements.TITLES[id]),
                )
            )
        c.report(
            slender_in_compression=any(element.ratio > element.limit for element in compressed),
            compact_in_bending=all(part.compact for part in bent.values()),
            slender_in_bending=any(part.slender for part in bent.values()),
        )
        c.out_of_scope(N_("The member's strength."))
