"""Invented drawings and letters for the demo, as small vector PDFs."""

import io
from collections.abc import Callable, Sequence

import pikepdf
from django.core.files.base import ContentFile

A3, A4 = (1191, 842), (595, 842)


class Sheet:
    """Points from the bottom left corner."""

    def __init__(self, size: tuple[int, int]) -> None:
        self.size = size
        self.steps: list[str] = []

    def line(self, *points: float, width: float = 0.6, dashed: bool = False) -> None:
        pairs = [f"{x:g} {y:g}" for x, y in zip(points[::2], points[1::2], strict=True)]
        dash = "[12 3 2 3]" if dashed else "[]"
        self.steps.append(f"{width} w {dash} 0 d {pairs[0]} m {' l '.join(pairs[1:])} l S")

    def box(self, x: float, y: float, across: float, up: float, width: float = 1.2) -> None:
        self.steps.append(f"{width} w [] 0 d {x:g} {y:g} {across:g} {up:g} re S")

    def text(self, x: float, y: float, words: str, size: float = 10) -> None:
        self.steps.append(f"BT /F {size} Tf {x:g} {y:g} Td <{words.encode('cp1252').hex()}> Tj ET")

    def dimension(self, x1: float, y1: float, x2: float, y2: float, label: object) -> None:
        self.line(x1, y1, x2, y2, width=0.4)
        for x, y in ((x1, y1), (x2, y2)):
            self.line(x - 4, y - 4, x + 4, y + 4, width=1)
            self.line(*((x, y - 8, x, y + 8) if y1 == y2 else (x - 8, y, x + 8, y)), width=0.4)
        self.text(
            (x1 + x2) / 2 + (-11 if y1 == y2 else 6), (y1 + y2) / 2 + (4 if y1 == y2 else -3), str(label)
        )

    def leader(self, x: float, y: float, to_x: float, to_y: float, words: str) -> None:
        self.line(x, y, to_x, to_y, to_x + 6.2 * len(words), to_y, width=0.4)
        self.box(x - 1, y - 1, 2, 2)
        self.text(to_x + 3, to_y + 4, words)


def drawing(number: str, revision: str, title: str, storey: int, marks: str) -> "ContentFile[bytes]":
    """Revision A is the first issue. Every later one moves and thickens a plate."""
    sheet = Sheet(A3)
    sheet.box(24, 24, 1143, 794, 1.8)
    sheet.box(787, 24, 380, 130, 1.8)
    for y in (58, 96, 128):
        sheet.line(787, y, 1167, y)
    sheet.line(1067, 24, 1067, 58)
    sheet.text(797, 136, "INVENTED DEMO DRAWING - NOT FOR CONSTRUCTION", 12)
    sheet.text(797, 107, title.upper(), 14)
    sheet.text(797, 80, f"PIECES: {marks}")
    sheet.text(797, 65, "STEEL: S235JR (ST37)    DIMENSIONS IN mm    NOT TO SCALE", 9)
    sheet.text(797, 35, f"No. {number}", 16)
    sheet.text(1077, 35, f"REV. {revision}", 16)
    notes = [
        "NOTES",
        "1. CJP WELDS TO WPS-01, FILLET WELDS TO WPS-02.",
        "2. REMOVE BOTTOM FLANGE BACKING AND WELD TABS.",
        "3. NO ATTACHMENT OR TACK WELD IN A PROTECTED ZONE.",
        *([f"4. REV. {revision}: PLATES REVISED."] if revision != "A" else []),
    ]
    for index, note in enumerate(notes):
        sheet.text(44, 120 - 17 * index, note)
    _VIEWS[number[:4] if number.startswith("SD") else "ED"](sheet, storey, revision != "A")
    return _file(sheet, f"{number}_Rev{revision}.pdf")


def letter(number: str, title: str, lines: Sequence[str] = ()) -> "ContentFile[bytes]":
    sheet = Sheet(A4)
    sheet.box(40, 740, 515, 62)
    sheet.text(52, 778, title, 15)
    sheet.text(52, 754, f"No. {number}")
    for index, line in enumerate([*lines, "", "An invented document. It holds a place in the demo."]):
        sheet.text(52, 700 - 18 * index, line, 11)
    return _file(sheet, f"{number}.pdf")


def _file(sheet: Sheet, name: str) -> "ContentFile[bytes]":
    with pikepdf.new() as pdf:
        page = pdf.add_blank_page(page_size=sheet.size)
        names = {"Type": "Font", "Subtype": "Type1", "BaseFont": "Helvetica", "Encoding": "WinAnsiEncoding"}
        font = pikepdf.Dictionary({f"/{key}": pikepdf.Name(f"/{value}") for key, value in names.items()})
        page.add_resource(font, pikepdf.Name.Font, pikepdf.Name("/F"))
        page.contents_add("\n".join(sheet.steps).encode())
        saved = io.BytesIO()
        pdf.save(saved, deterministic_id=True)
    return ContentFile(saved.getvalue(), name)


def _column(sheet: Sheet, storey: int, revised: bool) -> None:
    wall = 40 if storey <= 2 else 30 if storey <= 5 else 20
    stiffener = 430 if revised else 390
    sheet.box(300, 220, 80, 540)
    sheet.line(340, 195, 340, 785, width=0.3, dashed=True)
    for x in (307, 373):
        sheet.line(x, 220, x, 760)
    for y in (660, 580, stiffener):
        sheet.box(307, y, 66, 5, 0.9)
    sheet.box(*((265, 208, 150, 12) if storey == 1 else (296, 214, 88, 6)))
    sheet.line(380, 545, 380, 575, 410, 575, 410, 571, 384, 571, 384, 545, 380, 545, width=1)
    sheet.dimension(150, 220, 150, 760, 3400)
    sheet.dimension(220, 220, 220, stiffener, 1320 if revised else 1070)
    sheet.dimension(220, stiffener, 220, 580, 950 if revised else 1200)
    sheet.dimension(220, 580, 220, 660, 500)
    sheet.dimension(220, 660, 220, 760, 630)
    sheet.leader(373, 662, 470, 710, "2  CJP, UPPER CONTINUITY PLATE")
    sheet.leader(373, 582, 470, 625, "3  CJP, LOWER CONTINUITY PLATE")
    sheet.leader(384, 555, 470, 515, "5  FILLET 10, SEAT L150x15")
    sheet.leader(
        373, stiffener + 2, 470, stiffener + 25, f"4  FILLET 10, STIFFENER PL {20 if revised else 15}"
    )
    sheet.leader(380, 220, 470, 265, f"1  CJP, {'BASE PLATE 50' if storey == 1 else 'SPLICE'}")
    sheet.text(300, 172, "ELEVATION", 13)
    sheet.box(830, 440, 200, 200)
    sheet.box(830 + wall / 2, 440 + wall / 2, 200 - wall, 200 - wall)
    sheet.dimension(830, 675, 1030, 675, 400)
    sheet.dimension(1065, 440, 1065, 640, 400)
    sheet.text(835, 405, f"SECTION: BOX 400x400x{wall}", 13)


def _beam(sheet: Sheet, storey: int, revised: bool) -> None:
    flange, tab = 25 if storey <= 3 else 20 if storey <= 6 else 15, 56 if revised else 40
    sheet.box(160, 520, 870, 110)
    sheet.line(90, 575, 1100, 575, width=0.3, dashed=True)
    for y in (527, 623):
        sheet.line(160, y, 1030, y)
    for column, plate in ((100, 160), (1030, 1030 - tab)):
        sheet.box(column, 450, 60, 250, 0.4)
        sheet.box(plate, 540, tab, 70, 0.9)
    sheet.dimension(160, 760, 1030, 760, 5600)
    for start, end, words in ((160, 320, "PROTECTED ZONE"), (870, 1030, "PROTECTED ZONE")):
        sheet.dimension(start, 420, end, 420, 1000)
        sheet.text(start + 35, 400, words)
    sheet.leader(160, 627, 230, 690, "1  CJP, TOP FLANGE")
    sheet.leader(160, 523, 230, 470, "2  CJP, BOTTOM FLANGE")
    sheet.leader(160 + tab, 590, 330, 655, f"3  FILLET 10, SHEAR TAB PL {'150x12' if revised else '110x10'}")
    sheet.leader(1030, 627, 850, 690, "4, 5, 6  AS 1, 2, 3")
    sheet.text(550, 440, "ELEVATION", 13)
    for y in (210, 352):
        sheet.box(555, y, 80, 8)
    sheet.box(593, 218, 4, 134)
    sheet.dimension(670, 210, 670, 360, 500)
    sheet.text(470, 180, f"SECTION: FLANGES 250x{flange}, WEB 10", 13)


def _brace(sheet: Sheet, storey: int, revised: bool) -> None:
    reach = 190 if revised else 150
    sheet.box(200, 230, 760, 500, 0.4)
    sheet.line(200, 230, 960, 730, width=0.3, dashed=True)
    sheet.line(262, 290, 880, 697, 898, 670, 280, 263, 262, 290, width=1.2)
    for x, y, way in ((200, 230, 1), (960, 730, -1)):
        far, high = x + way * reach, y + way * reach * 0.8
        sheet.line(x, y, far, y, far, y + way * 70, x + way * 100, high, x, high, x, y, width=1)
    sheet.dimension(200, 195, 960, 195, 6000)
    sheet.dimension(1010, 230, 1010, 730, 3400)
    sheet.leader(850, 677, 520, 680, "1  FILLET 10 x 400, UPPER GUSSET")
    sheet.leader(310, 283, 470, 290, f"2  FILLET 10 x 400, LOWER GUSSET PL {20 if revised else 15}")
    sheet.leader(600, 478, 680, 420, "BOX 160x160x10")


def _plan(sheet: Sheet, storey: int, revised: bool) -> None:
    xs, ys = [260 + 220 * step for step in range(4)], [740 - 170 * step for step in range(4)]
    for index, (x, y) in enumerate(zip(xs, ys, strict=True)):
        sheet.line(x, 205, x, 775, width=0.3, dashed=True)
        sheet.line(215, y, 965, y, width=0.3, dashed=True)
        sheet.text(x - 5, 782, "ABCD"[index], 16)
        sheet.text(195, y - 5, str(index + 1), 16)
    for across, x in enumerate(xs):
        for down, y in enumerate(ys):
            sheet.box(x - 8, y - 8, 16, 16, 1.8)
            sheet.text(x + 12, y + 12, f"C{storey}{4 * across + down + 1:02}")
            if down < 3:
                sheet.line(x, y - 8, x, y - 162, width=2)
                sheet.text(x + 6, y - 88, f"B{storey}{3 * across + down + 1:02}")
            if across < 3 and down in (0, 3):
                sheet.line(x + 8, y, x + 212, y, width=2)
                sheet.text(x + 96, y + 6, f"B{storey}{13 + across + down:02}")
    for index, y in enumerate(ys[1:3], 1):
        sheet.line(xs[1] + 8, y, xs[2] - 8, y, width=2, dashed=True)
        sheet.text(xs[1] + 96, y + 6, f"V{storey}{index:02}")
    for step in range(3):
        sheet.dimension(xs[step], 185, xs[step + 1], 185, 6000)
        sheet.dimension(1010, ys[step], 1010, ys[step + 1], 6000)


_VIEWS: dict[str, Callable[[Sheet, int, bool], None]] = {
    "SD-C": _column,
    "SD-B": _beam,
    "SD-V": _brace,
    "ED": _plan,
}
