from collections.abc import Sequence

from django.core.files import File

from inspections.ndt.models import Inspection
from inspections.photos.images import checked
from inspections.photos.models import Result, ResultPhoto
from qa_project.core import attachments
from qa_project.core.access import INSPECTORS, require_role, roles_of
from qa_project.core.audit import writing
from qa_project.core.models import Role, User
from qa_project.kit.messages import InputError, Text

MOST_PHOTOS = 12


def roles_that_add_to(result: Result) -> Sequence[str]:
    """As for a correction: QC does not add to QA's evidence."""
    return INSPECTORS if result.capacity == Role.QC else (Role.QA,)


def add_photos(user: User, result: Result, *, photos: Sequence["File[bytes]"]) -> list[ResultPhoto]:
    """All or nothing. A file that the result already has is answered by the first."""
    allowed = roles_that_add_to(result)
    require_role(roles_of(user, result.project), allowed)
    too_many = InputError(Text("A result holds at most {count} photos.", count=MOST_PHOTOS), "photos")
    if len(photos) > MOST_PHOTOS:
        raise too_many
    sent = {photo.sent_sha256: photo for photo in map(checked, photos)}
    subject = result.weld if isinstance(result, Inspection) else result.joint
    with writing(user, result.project, *allowed) as write:
        held = {photo.sent_sha256: photo for photo in result.photos.all()}
        if len(held.keys() | sent.keys()) > MOST_PHOTOS:
            raise too_many
        for digest, photo in sent.items():
            if digest not in held:
                stored = attachments.store(write, photo.name, photo.jpeg, "image/jpeg")
                held[digest] = result.photos.create(
                    project=write.project, attachment=stored, sent_sha256=digest
                )
                write.log("photo.added", subject, after={"name": photo.name, "inspection_id": result.pk})
    return [held[digest] for digest in sent]
