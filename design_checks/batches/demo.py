"""A list of three lap splices, and a small table of frame forces."""

from typing import Any

from django.core.files.base import ContentFile

from design_checks.batches import forces, services
from design_checks.models import CheckBatch
from qa_project.core import jobs
from qa_project.core.demo import Demo

ORDER = 42
_SPLICES = """\
mark,check,plate.width (cm),plate.thickness,plate.grade,bolt.grade,bolt.diameter,rows,columns,pitch,gauge,\
end_distance,load_case,Tu (tonf)
S1,bolted_lap,18,12,ST37,8.8,20,3,2,70,90,45,1.2D+1.6L,24
S1,,,,,,,,,,,,1.2D+L+E,31
S2,bolted_lap,18,10,ST37,8.8,20,2,2,70,90,45,,42
S3,bolted_lap,18,12,ST37,8.8,21,3,2,70,90,45,,20
"""
_FORCES = """\
TABLE:  Element Forces - Beams
Story,Beam,Section,Output Case,Case Type,Station,P,V2,V3,T,M2,M3
,,,,,m,kN,kN,kN,kN-m,kN-m,kN-m
Story1,B1,IPE300,Dead,LinStatic,2.5,0,0,0,0,0,31
Story1,B1,IPE300,1.2D+1.6L,Combination,0,0,-62,0,0,0,0
Story1,B1,IPE300,1.2D+1.6L,Combination,2.5,0,0,0,0,0,77.5
Story1,B1,IPE300,1.2D+1.6L,Combination,5,0,62,0,0,0,0
Story1,B2,IPE300,1.2D+1.6L,Combination,0,0,-104,0,0,0,0
Story1,B2,IPE300,1.2D+1.6L,Combination,3,0,0,0,0,0,156
Story1,B2,IPE300,1.2D+1.6L,Combination,6,0,104,0,0,0,0
"""


def load(demo: Demo) -> None:
    files = {CheckBatch.Kind.INPUTS: ("splices", _SPLICES), CheckBatch.Kind.FORCES: ("beam-forces", _FORCES)}
    with demo.on(4):
        for kind, (name, text) in files.items():
            file = ContentFile(text.encode(), f"invented-{name}.csv")
            batch = services.upload(demo.contractor, demo.project, kind=kind, file=file)
            jobs.run_job(batch.job_id)
        for beam in [record for record in forces.member_checks(demo.project.pk) if record.kind == "beam"][:1]:
            given: dict[str, Any] = {
                "sections": {"IPE300": beam.pk},
                "frames": {},
                "combinations": ["1.2D+1.6L"],
            }
            jobs.run_job(services.assign(demo.contractor, batch, **given).job_id)
