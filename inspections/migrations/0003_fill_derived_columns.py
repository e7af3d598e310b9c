from django.db import migrations
from django.db.models import Exists, OuterRef, Q

from qa_project.kit.text import match_key


def fill(apps, _schema_editor):
    """The tallies are counted after migrating, by `tallies.counting.count_the_uncounted`."""
    Inspection, Piece, Repair, Requirement = (
        apps.get_model("inspections", name) for name in ("Inspection", "Piece", "Repair", "Requirement")
    )
    pieces = list(Piece.objects.only("key", "drawing", "grid"))
    for piece in pieces:
        piece.search_text = " ".join(filter(None, [piece.key, match_key(piece.drawing), match_key(piece.grid)]))
    Piece.objects.bulk_update(pieces, ["search_text"], batch_size=500)

    repaired_since = Repair.objects.filter(weld=OuterRef("weld"), number__gt=OuterRef("repair"))
    seen = Inspection.objects.filter(
        ~Exists(repaired_since), superseded_by=None, weld=OuterRef("weld"), code="VT", capacity="qc"
    ).exclude(verdict="void")
    Requirement.objects.filter(Q(owner="qc") | Q(~Exists(seen), code="VT"), state="due").update(awaits_qc=True)


class Migration(migrations.Migration):
    dependencies = [("inspections", "0002_tallies_and_indexes")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
