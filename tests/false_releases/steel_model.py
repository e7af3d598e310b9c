"""What is true of the steel, as an inspector would reason it. It imports nothing of SteelQA.

It says only what must hold a piece. SteelQA may ask for more.
"""

from dataclasses import dataclass, field

FIVE_SIXTEENTHS = 7.9375  # mm


@dataclass
class Work:
    day: int
    welded: bool


@dataclass
class Test:
    __test__ = False

    method: str
    rejects: bool
    metal: int  # how many repairs the weld had had
    thickness: float
    part: range  # in mm
    is_sound: bool  # dated, by a certified independent inspector, with nothing measured against it
    is_withdrawn: bool = False  # and, for a rejection, a second person has agreed


@dataclass
class Seam:
    welder: str
    thickness: float
    length: int
    to_column: bool
    works: list[Work] = field(default_factory=list)
    tests: dict[int, Test] = field(default_factory=dict)  # by the id that SteelQA gave
    is_cut_out: bool = False  # replaced, and nobody has said by whom
    rumours: dict[int, str] = field(default_factory=dict)  # a file's undecided rejections: id and method

    def metal_on(self, day):
        return sum(work.day <= day for work in self.works)

    def rejections(self, method):
        found = self.tests.items()
        return {pk: t for pk, t in found if t.rejects and t.method == method and not t.is_withdrawn}

    @property
    def last_welding(self):
        return max((number for number, work in enumerate(self.works, 1) if work.welded), default=0)

    def is_accepted(self, method, since_metal):
        covered = set()
        for test in self.tests.values():
            counts = test.is_sound and not (test.rejects or test.is_withdrawn) and test.metal >= since_metal
            if counts and (test.method, test.thickness) == (method, self.thickness):
                covered.update(test.part)
        return covered >= set(range(self.length))

    def metal_for(self, method):
        """The repair from which this test must be new. Grinding matters to the eye, and to what rejected it."""
        answering = [min(r.metal + 1, len(self.works)) for r in self.rejections(method).values()]
        return len(self.works) if method == "VT" else max([self.last_welding, *answering])

    def owes(self, method, is_sampled_soundly):
        rejections = self.rejections(method).values()
        is_required = {"VT": True, "UT": self.thickness >= FIVE_SIXTEENTHS, "MT": self.to_column}[method]
        if not (is_required or rejections):
            return False
        since = self.metal_for(method)
        if any(rejection.metal >= len(self.works) for rejection in rejections):
            return True
        return not (self.is_accepted(method, since) or (method == "MT" and not since and is_sampled_soundly))


@dataclass
class Member:
    mark: str
    seams: dict[int, Seam]
    stamped: str = ""  # the mark under which its evidence was taken
    waived: set = field(default_factory=set)
    is_as_released: bool = False


@dataclass
class Steel:
    members: dict[int, Member]

    @property
    def seams(self):
        return {pk: seam for member in self.members.values() for pk, seam in member.seams.items()}

    def vouches(self, lot, weld_id):
        """`lot` is its welder and {weld id: whether drawn}: the draw is secret, so it is taken as given."""
        welder, places = lot
        seams = {pk: self.seams[pk] for pk in places}
        own = {pk: seam for pk, seam in seams.items() if seam.welder == welder}
        sample = [seam for pk, seam in own.items() if places[pk] and seam.is_accepted("MT", 0)]
        is_tainted = any(seam.rejections("MT") or "MT" in seam.rumours.values() for seam in own.values())
        return weld_id in own and 4 * len(sample) >= len(own) and not is_tainted

    def owed(self, piece_id, lots):
        """Each item changes when the work behind it does, so that an old waiver does not cover it."""
        member, found = self.members[piece_id], set()
        if member.mark != member.stamped:
            found.add(("identity", member.mark))
        for pk, seam in member.seams.items():
            is_sampled = any(self.vouches(lot, pk) for lot in lots)
            for method in ("VT", "UT", "MT"):
                if seam.owes(method, is_sampled):
                    findings = sum(r.metal >= len(seam.works) for r in seam.rejections(method).values())
                    found |= {
                        (pk, method, seam.metal_for(method), finding) for finding in range(findings + 1)
                    }
            if seam.is_cut_out:
                found.add((pk, "replaced", len(seam.works)))
            found |= {(pk, "rumour", rumour) for rumour in seam.rumours}
        return found
