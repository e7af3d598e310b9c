from io import BytesIO

import pikepdf
import pytest
from PIL import Image

from inspections.ndt.services import correct_result
from inspections.photos import printing
from inspections.photos.images import checked
from inspections.photos.models import ResultPhoto
from inspections.photos.services import MOST_PHOTOS, add_photos
from inspections.reports import queries as reports
from inspections.reports.services import request_report
from qa_project.core.errors import Forbidden
from qa_project.kit.messages import InputError
from tests.certifying import calibrated
from tests.checking import inspect, make_joint, make_lot, tighten
from tests.pdfs import text_of
from tests.photographs import assert_upright, camera_jpeg, upload
from tests.projects import make_project, make_team
from tests.welding import make_weld, record

API = "/api/v1/projects/P/photos/"


@pytest.fixture
def result(project, team):
    return record(team.qa, make_weld(project, team), "UT")


def test_a_photo_is_kept_upright_shrunk_and_once(team, result):
    [photo] = add_photos(team.qa, result, photos=[upload(size=(2000, 1000), name="a.png")])
    assert_upright(photo.attachment.read(), (800, 1600))
    assert photo.attachment.name == "a.jpg"
    assert add_photos(team.qa, result, photos=[upload(size=(2000, 1000))]) == [photo]
    assert ResultPhoto.objects.count() == 1


@pytest.mark.parametrize(
    "content",
    [b"not a picture", b"<svg xmlns='http://www.w3.org/2000/svg'/>", camera_jpeg((900, 900))[:4000], b""],
    ids=["text", "svg", "cut", "empty"],
)
def test_a_false_image_is_named_and_nothing_is_added(team, result, content):
    with pytest.raises(InputError, match=r"photos: bad\.jpg is"):
        add_photos(team.qa, result, photos=[upload(), upload(content, "bad.jpg")])
    assert not ResultPhoto.objects.exists()


@pytest.mark.parametrize(
    ("kind", "options"), [("PNG", {}), ("WEBP", {}), ("JPEG", {"progressive": True}), ("JPEG", {})]
)
def test_each_format_is_taken_whole_and_refused_cut(kind, options):
    saved = BytesIO()
    Image.radial_gradient("L").save(saved, kind, **options)
    assert Image.open(BytesIO(checked(upload(saved.getvalue())).jpeg)).size == (256, 256)
    with pytest.raises(InputError, match="not a whole"):
        checked(upload(saved.getvalue()[:-200]))


def test_the_limits(team, result, settings, monkeypatch):
    add_photos(team.qa, result, photos=[upload(shade=20 * n) for n in range(MOST_PHOTOS)])
    add_photos(team.qa, result, photos=[upload(shade=0)])
    with pytest.raises(InputError, match="at most 12"):
        add_photos(team.qa, result, photos=[upload(shade=250)])
    monkeypatch.setattr("qa_project.kit.images.MOST_PIXELS", 64 * 48 - 1)
    with pytest.raises(InputError, match="megapixels"):
        add_photos(team.qa, result, photos=[upload()])
    settings.MAX_UPLOAD_BYTES = 100
    with pytest.raises(InputError, match="larger than"):
        add_photos(team.qa, result, photos=[upload()])


def test_only_qa_adds_to_a_result_of_qa(team, result):
    for user in (team.qc, team.contractor, team.engineer):
        with pytest.raises(Forbidden):
            add_photos(user, result, photos=[upload()])
    assert add_photos(team.qc, record(team.qc, result.weld, "VT"), photos=[upload()])


def test_from_the_weld_page(project, team, result, client_as):
    page, client = result.weld.get_absolute_url(), client_as(team.qa)
    assert f"{page}photos/" in client.get(page).text
    elsewhere = record(team.qa, make_weld(project, team), "UT")
    assert client.post(f"{page}photos/", {"inspection": elsewhere.pk, "photos": upload()}).status_code == 200
    assert client.post(f"{page}photos/", {"inspection": result.pk, "photos": upload()}).url == page
    shown = client_as(team.viewer).get(page).text
    assert ResultPhoto.objects.get().attachment.get_absolute_url() in shown
    assert f"{page}photos/" not in shown


def test_of_a_bolted_joint(project, team, client_as):
    joint = make_joint(project, team, make_lot(project, team))
    tighten(team, joint)
    check, client = inspect(team.qa, joint), client_as(team.qa)
    client.post(f"{joint.get_absolute_url()}photos/", {"joint_check": check.pk, "photos": upload()})
    assert check.photos.get().attachment.get_absolute_url() in client.get(joint.piece.get_absolute_url()).text


def test_through_the_api(team, result, api_as):
    api, other = api_as(team.qa), make_project("Q")
    other_team = make_team(other)
    foreign = record(other_team.qa, make_weld(other, other_team), "UT")
    for named in ({}, {"inspection": foreign.pk}):
        assert api.post(API, named | {"photos": [upload()]}, format="multipart").status_code == 400
    [added] = api.post(API, {"inspection": result.pk, "photos": [upload()]}, format="multipart").data
    assert api.get(API, {"weld": result.weld_id}).data["results"] == [added]
    assert_upright(api.get(f"{API}{added['id']}/download/").getvalue(), (48, 64))


def test_the_ndt_report_shows_photos_equipment_and_the_computed_verdict(project, team, run_jobs, monkeypatch):
    accepted = record(team.qa, make_weld(project, team, piece="A"), "VT")
    gauge = calibrated(project, team.qa, "gauge", "G-4711")
    found = {"defect": "crack", "readings": {"crack": True}, "equipment": gauge}
    rejected = record(team.qa, make_weld(project, team, piece="B"), "VT", "rejected", **found)
    add_photos(team.qa, accepted, photos=[upload(size=(80, 40))])
    add_photos(team.qa, rejected, photos=[upload(size=(1600, 800))])
    correct_result(team.qa, rejected, reason="typing", report_number="7")
    monkeypatch.setattr(printing, "MOST_PRINTED", 1)
    report = request_report(team.qa, project, "ndt", {"method": "VT"})
    run_jobs()
    content = reports.reports().get(pk=report.pk).snapshot.attachment.read()
    for words in ("G-4711", "By the readings: rejected", "which are on their welds' pages: 1."):
        assert words in text_of(content)
    with pikepdf.open(BytesIO(content)) as pdf:
        jpegs = [o for o in pdf.objects if isinstance(o, pikepdf.Stream) and o.get("/Filter") == "/DCTDecode"]
        assert [Image.open(BytesIO(jpeg.read_raw_bytes())).size for jpeg in jpegs] == [(320, 640)]
