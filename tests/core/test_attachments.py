import io
from pathlib import Path

import pikepdf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from qa_project.core import attachments
from qa_project.core.audit import system_writing
from qa_project.kit.messages import InputError


def pdf(**options):
    document, content = pikepdf.new(), io.BytesIO()
    document.add_blank_page()
    document.save(content, **options)
    return content.getvalue()


def png():
    content = io.BytesIO()
    Image.effect_noise((64, 64), 50).save(content, "PNG")
    return content.getvalue()


def upload(project, name, content):
    with system_writing(project) as write:
        return attachments.store_upload(write, SimpleUploadedFile(name, content))


def test_the_content_decides_the_type_and_the_name_is_only_shown(project, team, client_as):
    stored = upload(project, "نقشه.html", pdf())
    assert "html" not in stored.file.name
    answer = client_as(team.viewer).get(stored.get_absolute_url())
    assert (answer["Content-Type"], answer["Content-Disposition"][:11]) == ("application/pdf", "attachment;")
    assert attachments.is_intact(stored)
    Path(stored.file.path).write_bytes(b"other")
    assert not attachments.is_intact(stored)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"", "is empty"),
        (lambda: b"<svg onload='alert(1)'/>", "none of these"),
        (lambda: pdf()[:200], "damaged PDF"),
        (lambda: pdf(encryption=pikepdf.Encryption(user="a", owner="b")), "encrypted"),
        (lambda: pdf(encryption=pikepdf.Encryption(user="", owner="b")), "encrypted"),
        (lambda: png()[:500], "damaged image"),
    ],
)
def test_an_unusable_file_is_named_with_the_cause(project, make, cause):
    with pytest.raises(InputError, match=f"plan.pdf .*{cause}"):
        upload(project, "plan.pdf", make())


def test_the_size_limit(project, settings):
    content = png()
    settings.MAX_UPLOAD_BYTES = len(content)
    assert upload(project, "a.png", content).content_type == "image/png"
    with pytest.raises(InputError, match="larger than"):
        upload(project, "a.png", content + b"\0")
