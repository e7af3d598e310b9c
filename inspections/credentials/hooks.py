"""For topics whose records rest on a certificate or a calibration. Fill these from a topic's wiring."""

from qa_project.core.audit import FollowUp

# Told the ids of the users whose certificates were entered, corrected or revoked.
CERTIFICATE_LISTENERS: list[FollowUp] = []

# Told the ids of the equipment whose calibrations were entered, corrected or revoked.
CALIBRATION_LISTENERS: list[FollowUp] = []
