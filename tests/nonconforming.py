"""Nonconformances, waivers and photos for tests, made through the services."""

from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from inspections.nonconformances import services
from inspections.release.gate import readiness_of
from inspections.release.services import waive
from tests.welding import make_weld, record


def photo(colour="grey", size=(60, 40), orientation=1):
    saved, exif = BytesIO(), Image.Exif()
    exif[0x0112] = orientation
    Image.new("RGB", size, colour).save(saved, "JPEG", exif=exif)
    return SimpleUploadedFile(f"{colour}.jpg", saved.getvalue())


def cleared_weld(project, team, **values):
    weld = make_weld(project, team, **values)
    record(team.qa, weld, "VT")
    record(team.qa, weld, "UT")
    return weld


def raise_on(team, project, **about):
    return services.raise_nonconformance(team.qa, project, title="Out of line", **about)


def decided(team, nonconformance, remedy):
    services.propose(team.contractor, nonconformance, remedy=remedy, note="We propose it.")
    return services.decide(team.engineer, nonconformance, remedy=remedy, note="Stress is low there.")


def readiness(piece):
    return readiness_of([piece])[0]


def waive_all(team, piece, reason="Tested on site after erection."):
    blockers = [blocker.fingerprint for blocker in readiness(piece).holding]
    return waive(team.engineer, piece, blockers=blockers, reason=reason)
