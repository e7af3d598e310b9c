"""The columns of a weld log, and the words that people write in them."""

from inspections.rules import facts
from inspections.rules.facts import FACT_LABELS
from qa_project.kit.messages import N_
from qa_project.kit.sheets import Field
from qa_project.kit.sheets.reading import Vocabulary

ACCEPTED, REJECTED, PENDING = "accepted", "rejected", "pending"
NO_CONDITION = "none"


def _split(words: str) -> tuple[str, ...]:
    return tuple(word.strip() for word in words.split("|"))


def _words(**by_meaning: str) -> dict[str, tuple[str, ...]]:
    return {meaning.replace("_", "-"): _split(words) for meaning, words in by_meaning.items()}


def _test_fields(name: str, other_names: str, labels: tuple[str, str, str]) -> tuple[Field, ...]:
    def headings(patterns: str) -> tuple[str, ...]:
        return tuple(
            pattern.format(word) for word in (name, *_split(other_names)) for pattern in _split(patterns)
        )

    results = (
        "{} result|{} results|{} status|result of {}|نتیجه {}|نتیجه تست {}|نتیجه آزمایش {}|نتیجه بازرسی {}"
    )
    if name != "ndt":  # a column headed only NDT holds the method or the percentage
        results += "|{}|{} test|{} inspection|{} acc/rej|تست {}|آزمایش {}|بازرسی {}"
    dates = "{} date|date of {}|{} test date|{} inspection date|تاریخ {}|تاریخ تست {}|تاریخ بازرسی {}"
    reports = "{} report|{} report no|{} report #|{} report number|گزارش {}|شماره گزارش {}"
    return (
        Field(f"{name}_result" if name == "ndt" else name, labels[0], headings(results), words="result"),
        Field(f"{name}_date", labels[1], headings(dates)),
        Field(f"{name}_report", labels[2], headings(reports)),
    )


def _size(name: str, aliases: str) -> Field:
    return Field(name, FACT_LABELS[name], _split(aliases), measured=True)


FIELDS = (
    Field(
        "piece",
        N_("Piece mark"),
        _split(
            "Piece no|Piece #|Piece number|Assembly|Assembly mark|Assembly no|Member mark|Mark no|"
            "قطعه|کد قطعه|شماره قطعه|مارک قطعه|نام قطعه|شماره اسمبلی"
        ),
        required=True,
        stand_in="drawing",
    ),
    Field(
        "weld",
        N_("Weld number"),
        _split("Weld #|Weld no|Weld ID|Joint #|Joint no|Joint number|Joint ID|شماره جوش|شماره جوینت|کد جوش"),
        required=True,
        prenumbered=True,
    ),
    Field("type", FACT_LABELS["type"], _split("Type of weld|نوع جوش")),
    Field("joint", FACT_LABELS["joint"], _split("Type of joint|نوع درز")),
    Field("connection", FACT_LABELS["connection"], _split("Connection type|نوع اتصال")),
    _size("thickness", "Thk|Thick|Plate thickness|ضخامت|ضخامت ورق"),
    _size("base_thickness", "Base thk|Base metal thk|ضخامت فلز پایه"),
    _size("throat", "Throat thickness|Effective throat|گلوی جوش|گلو"),
    _size("length", "Weld length|طول|طول جوش"),
    Field("conditions", FACT_LABELS["conditions"], _split("Special conditions|شرایط ویژه"), repeats=True),
    Field(
        "welder",
        FACT_LABELS["welder"],
        _split(
            "Welders|Stamp|Stencil|Welder stamp|Welder stamps|Welder stencil|Welder ID|Welder no|Welder #|"
            "Welder code|Root welder|Fill welder|Cap welder|کد جوشکار|شماره جوشکار|مهر جوشکار|جوشکاران"
        ),
        repeats=True,
    ),
    Field("weld_date", N_("Date welded"), _split("Welding date|Welded on|تاریخ جوش|تاریخ جوشکاری")),
    Field(
        "drawing",
        N_("Drawing"),
        _split(
            "Drawing no|Drawing #|Drawing number|Dwg|Dwg no|Drawing/Isometric number|Isometric|شماره نقشه"
        ),
    ),
    Field("wps", "WPS", _split("WPS no|WPS #|WPS number|شماره WPS|دستورالعمل جوشکاری")),
    Field("position", N_("Position"), _split("Welding position|Weld position|وضعیت جوشکاری")),
    Field("grid", N_("Grid"), _split("Gridline|Axis|محور|آکس")),
    Field("storey", N_("Storey"), _split("Story|Floor|Level|طبقه")),
    Field("location", N_("Shop or field"), _split("Shop/Field|Shop/Site|S/F|کارخانه/سایت")),
    Field("place", N_("Place on the piece"), _split("Weld location|محل جوش")),
    Field("off_drawing", N_("On no drawing")),
    *_test_fields("vt", "Visual|چشمی", (N_("VT result"), N_("VT date"), N_("VT report"))),
    *_test_fields("ut", "Ultrasonic|التراسونیک|فراصوت", (N_("UT result"), N_("UT date"), N_("UT report"))),
    Field("ut_rejected_pieces", N_("Pieces rejected by UT"), ("Rejected pieces",)),
    *_test_fields("mt", "MPI|ذرات مغناطیسی", (N_("MT result"), N_("MT date"), N_("MT report"))),
    *_test_fields("pt", "DPT|LPT|مایع نافذ", (N_("PT result"), N_("PT date"), N_("PT report"))),
    *_test_fields("rt", "Radiography|رادیوگرافی", (N_("RT result"), N_("RT date"), N_("RT report"))),
    Field(
        "ndt_method",
        N_("NDT method"),
        _split(
            "NDE method|NDT type|NDE type|Type of NDT|Type of NDE|Type of NDE performed|Test method|"
            "Test type|نوع تست|نوع آزمایش|روش آزمایش"
        ),
        words="method",
    ),
    *_test_fields("ndt", "NDE|Test|تست|آزمایش", (N_("NDT result"), N_("NDT date"), N_("NDT report number"))),
)

# Not here, on purpose: a bare A, R or X, yes, no and done. Forms use each of them both ways.
RESULTS = Vocabulary(
    "result",
    N_("Result"),
    {ACCEPTED: N_("Accepted"), REJECTED: N_("Rejected"), PENDING: N_("No result yet")},
    _words(
        accepted="ACC|Accept|Acceptable|OK|Pass|Passed|Satisfactory|√|✓|✔|قبول|تایید|قابل قبول|مورد تایید|"
        "تایید شد|تایید شده|مورد قبول|پذیرفته",
        rejected="REJ|Reject|Fail|Failed|Not OK|NOK|Not accepted|Not acceptable|Unacceptable|Unsatisfactory|"
        "Repair|رد|مردود|غیر قابل قبول|رد شد|رد شده|عدم تایید|تایید نشد|نیاز به تعمیر",
        pending="Waiting|Not tested|Not required|Requested|TBD|در انتظار|انجام نشده",
    ),
)
METHODS = Vocabulary(
    "method",
    N_("NDT method"),
    facts.METHODS,
    _words(
        VT="Visual inspection|چشمی",
        UT="PAUT|التراسونیک|اولتراسونیک|فراصوت",
        MT="MPI|ذرات مغناطیسی",
        PT="DPT|LPT|DPI|LPI|Dye penetrant|مایع نافذ|مایعات نافذ",
        RT="X-ray|Radiography|رادیوگرافی|پرتونگاری",
    ),
)
TYPES = Vocabulary(
    "type",
    FACT_LABELS["type"],
    facts.WELD_TYPES,
    _words(
        CJP="Complete joint penetration|Full penetration|Full pen|نفوذی کامل|نفوذ کامل|شیاری با نفوذ کامل",
        PJP="Partial joint penetration|Partial penetration|نفوذی نسبی|نفوذ نسبی|نفوذ ناقص|شیاری با نفوذ نسبی",
        fillet="Fillet weld|گوشه|جوش گوشه",
    ),
)
JOINTS = Vocabulary(
    "joint",
    FACT_LABELS["joint"],
    facts.JOINTS,
    _words(
        butt="Butt joint|لب به لب|سر به سر",
        tee="T|T joint|Tee joint|سپری",
        corner="Corner joint|گونیا|کنج",
        lap="Lap joint|روی هم|پوششی",
    ),
)
CONNECTIONS = Vocabulary(
    "connection",
    FACT_LABELS["connection"],
    facts.CONNECTIONS,
    _words(
        beam_to_column="Beam-column|تیر به ستون",
        splice="Column splice|Beam splice|وصله|وصله ستون|وصله تیر",
        brace="Bracing|مهاربند|بادبند",
        base="Base plate|کف ستون|پای ستون|صفحه ستون",
        continuity_plate="ورق پیوستگی",
        stiffener="سخت کننده|استیفنر",
        other="سایر",
    ),
)
CONDITIONS = Vocabulary(
    "conditions", FACT_LABELS["conditions"], {**facts.CONDITIONS, NO_CONDITION: N_("No special condition")}
)
POSITIONS = Vocabulary(
    "position",
    N_("Position"),
    facts.POSITIONS,
    _words(F="1G|1F|PA|تخت", H="2G|2F|PB|PC|افقی", V="3G|3F|PF|PG|قائم|عمودی", OH="4G|4F|PD|PE|سقفی|بالاسر"),
)
LOCATIONS = Vocabulary(
    "location",
    N_("Shop or field"),
    {"shop": N_("Shop"), "field": N_("Field")},
    _words(shop="Factory|Workshop|کارخانه|کارخانه‌ای|ساخت", field="Site|Erection|سایت|نصب"),
)
YES_OR_NO = Vocabulary(
    "off_drawing", N_("On no drawing"), {"yes": N_("Yes"), "no": N_("No")}, _words(yes="True|1", no="False|0")
)
VOCABULARIES = (RESULTS, METHODS, TYPES, JOINTS, CONNECTIONS, CONDITIONS, POSITIONS, LOCATIONS, YES_OR_NO)
