import django.db.models.deletion
import inspections.reports.models
import inspections.rules.checklists
import qa_project.kit.clock
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
        ("design_checks", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Submittal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=60, verbose_name="Document number")),
                ("key", models.CharField(max_length=120)),
                ("sort_key", models.CharField(max_length=250)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("shop-drawing", "Shop drawing"),
                            ("erection-drawing", "Erection drawing"),
                            ("wps", "Welding procedure specifications"),
                            ("steel-tests", "Test reports for steel"),
                            ("bolt-tests", "Test reports for bolts"),
                            ("stud-tests", "Test reports for studs"),
                            ("consumable-tests", "Test reports for welding consumables"),
                            ("inspection-procedures", "Inspection procedures"),
                            ("acceptance-procedure", "QC acceptance procedure"),
                            ("material-control", "Material control procedure"),
                            ("bolting-procedures", "Bolting procedures"),
                            ("welder-records", "Welder qualification records"),
                            ("makers-data", "Makers' data for consumables and bolts"),
                            ("qc-qualifications", "QC inspectors' qualifications"),
                            ("other", "Other document of the contractor"),
                            ("written-practice", "The agency's written practice"),
                            ("qa-competence", "Competence of the QA staff"),
                            ("ndt-certificates", "NDT personnel certificates"),
                            ("ndt-procedures", "NDT procedures"),
                            ("calibration-records", "Calibration records"),
                            ("inspection-reports", "Daily or weekly inspection reports"),
                            ("nonconformance-reports", "Nonconformance reports"),
                            ("agency-other", "Other document of the QA agency"),
                        ],
                        max_length=30,
                        verbose_name="Kind of document",
                    ),
                ),
                ("title", models.CharField(blank=True, max_length=200, verbose_name="Title")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("in_review", "In review"),
                            ("approved", "Approved"),
                            ("approved_as_noted", "Approved as noted"),
                            ("returned", "Returned for revision"),
                            ("rejected", "Rejected"),
                            ("superseded", "Superseded"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="in_review",
                        max_length=20,
                        verbose_name="Status",
                    ),
                ),
                ("due_on", models.DateField(null=True, verbose_name="Due date")),
                ("withdrawn_through", models.PositiveIntegerField(default=0)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
            ],
            options={
                "indexes": [
                    models.Index(fields=["project", "sort_key"], name="inspections_project_d543f2_idx"),
                    models.Index(fields=["project", "status"], name="inspections_project_e9a388_idx"),
                ],
                "constraints": [models.UniqueConstraint(fields=("project", "key"), name="one_submittal")],
            },
        ),
        migrations.CreateModel(
            name="Piece",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("mark", models.CharField(max_length=60, verbose_name="Piece mark")),
                ("key", models.CharField(max_length=120)),
                ("drawing", models.CharField(blank=True, max_length=60, verbose_name="Drawing")),
                (
                    "location",
                    models.CharField(blank=True, choices=[("shop", "Shop"), ("field", "Field")], max_length=5, verbose_name="Shop or field"),
                ),
                ("grid", models.CharField(blank=True, max_length=60, verbose_name="Grid")),
                ("storey", models.CharField(blank=True, max_length=60, verbose_name="Storey")),
                ("sort_key", models.CharField(max_length=250)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("rejected", "Rejected"),
                            ("flagged", "Flagged"),
                            ("unplanned", "Cannot be planned"),
                            ("due", "Due"),
                            ("waiting", "Waiting"),
                            ("in_lot", "In a lot"),
                            ("cleared", "Cleared"),
                        ],
                        default="unplanned",
                        max_length=12,
                        verbose_name="Status",
                    ),
                ),
                ("released_at", models.DateTimeField(blank=True, null=True)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
            ],
            options={
                "indexes": [
                    models.Index(fields=["project", "sort_key"], name="inspections_project_d54a08_idx"),
                    models.Index(fields=["project", "storey"], name="inspections_project_c29916_idx"),
                ],
                "constraints": [models.UniqueConstraint(fields=("project", "key"), name="one_piece")],
            },
        ),
        migrations.CreateModel(
            name="Equipment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("ut-set", "UT set"),
                            ("yoke", "Magnetic yoke"),
                            ("gauge", "Weld gauge"),
                            ("wrench", "Torque wrench"),
                            ("tension-calibrator", "Bolt tension calibrator"),
                        ],
                        max_length=20,
                        verbose_name="Kind of equipment",
                    ),
                ),
                ("serial", models.CharField(max_length=60, verbose_name="Serial number")),
                ("key", models.CharField(max_length=120)),
                ("description", models.CharField(blank=True, max_length=150, verbose_name="Make and model")),
                ("retired", models.BooleanField(default=False, verbose_name="No longer in use")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
            ],
            options={
                "ordering": ["kind", "key"],
                "constraints": [models.UniqueConstraint(fields=("project", "key"), name="one_equipment")],
            },
        ),
        migrations.CreateModel(
            name="Welder",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("stamp", models.CharField(max_length=60, verbose_name="Stamp")),
                ("key", models.CharField(max_length=120)),
                ("name", models.CharField(blank=True, max_length=150, verbose_name="Name")),
                ("employer", models.CharField(blank=True, max_length=150, verbose_name="Employer")),
                ("tested", models.PositiveIntegerField(default=0)),
                ("rejected", models.PositiveIntegerField(default=0)),
                ("eligible", models.BooleanField(default=False)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
            ],
            options={
                "ordering": ["key"],
                "constraints": [models.UniqueConstraint(fields=("project", "key"), name="one_welder")],
            },
        ),
        migrations.CreateModel(
            name="DocumentExemption",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("shop-drawing", "Shop drawing"),
                            ("erection-drawing", "Erection drawing"),
                            ("wps", "Welding procedure specifications"),
                            ("steel-tests", "Test reports for steel"),
                            ("bolt-tests", "Test reports for bolts"),
                            ("stud-tests", "Test reports for studs"),
                            ("consumable-tests", "Test reports for welding consumables"),
                            ("inspection-procedures", "Inspection procedures"),
                            ("acceptance-procedure", "QC acceptance procedure"),
                            ("material-control", "Material control procedure"),
                            ("bolting-procedures", "Bolting procedures"),
                            ("welder-records", "Welder qualification records"),
                            ("makers-data", "Makers' data for consumables and bolts"),
                            ("qc-qualifications", "QC inspectors' qualifications"),
                            ("other", "Other document of the contractor"),
                            ("written-practice", "The agency's written practice"),
                            ("qa-competence", "Competence of the QA staff"),
                            ("ndt-certificates", "NDT personnel certificates"),
                            ("ndt-procedures", "NDT procedures"),
                            ("calibration-records", "Calibration records"),
                            ("inspection-reports", "Daily or weekly inspection reports"),
                            ("nonconformance-reports", "Nonconformance reports"),
                            ("agency-other", "Other document of the QA agency"),
                        ],
                        max_length=30,
                    ),
                ),
                ("reason", models.TextField(verbose_name="Reason")),
                ("decided_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("decided_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("project", "kind"), name="one_document_exemption")],
            },
        ),
        migrations.CreateModel(
            name="Import",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=40)),
                ("uploaded_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            ("reading", "Being read"),
                            ("unmapped", "Needs its columns mapped"),
                            ("previewed", "Ready to import"),
                            ("committing", "Being imported"),
                            ("done", "Imported"),
                            ("discarded", "Discarded"),
                            ("failed", "Failed"),
                        ],
                        default="reading",
                        max_length=12,
                    ),
                ),
                ("answers", models.JSONField(default=dict)),
                ("reason", models.TextField(blank=True)),
                ("survey", models.JSONField(default=dict)),
                ("digest", models.CharField(blank=True, max_length=64)),
                ("imported_at", models.DateTimeField(null=True)),
                ("file", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.attachment")),
                ("job", models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.job")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("uploaded_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name="InspectorCertificate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(blank=True, max_length=60, verbose_name="Certificate number")),
                ("issuer", models.CharField(blank=True, max_length=150, verbose_name="Issued by")),
                ("valid_from", models.DateField(verbose_name="Valid from")),
                ("valid_until", models.DateField(verbose_name="Valid until")),
                ("revoked_from", models.DateField(blank=True, null=True, verbose_name="Revoked from")),
                ("revocation_reason", models.TextField(blank=True, verbose_name="Reason")),
                ("methods", models.JSONField(default=list, verbose_name="Methods")),
                ("level", models.PositiveSmallIntegerField(choices=[(1, "I"), (2, "II"), (3, "III")], default=2, verbose_name="Level")),
                ("entered_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                (
                    "inspector",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL, verbose_name="Inspector"
                    ),
                ),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "scan",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.attachment",
                        verbose_name="Scan",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Package",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("shop-drawing", "Shop drawing"),
                            ("erection-drawing", "Erection drawing"),
                            ("wps", "Welding procedure specifications"),
                            ("steel-tests", "Test reports for steel"),
                            ("bolt-tests", "Test reports for bolts"),
                            ("stud-tests", "Test reports for studs"),
                            ("consumable-tests", "Test reports for welding consumables"),
                            ("inspection-procedures", "Inspection procedures"),
                            ("acceptance-procedure", "QC acceptance procedure"),
                            ("material-control", "Material control procedure"),
                            ("bolting-procedures", "Bolting procedures"),
                            ("welder-records", "Welder qualification records"),
                            ("makers-data", "Makers' data for consumables and bolts"),
                            ("qc-qualifications", "QC inspectors' qualifications"),
                            ("other", "Other document of the contractor"),
                            ("written-practice", "The agency's written practice"),
                            ("qa-competence", "Competence of the QA staff"),
                            ("ndt-certificates", "NDT personnel certificates"),
                            ("ndt-procedures", "NDT procedures"),
                            ("calibration-records", "Calibration records"),
                            ("inspection-reports", "Daily or weekly inspection reports"),
                            ("nonconformance-reports", "Nonconformance reports"),
                            ("agency-other", "Other document of the QA agency"),
                        ],
                        max_length=30,
                    ),
                ),
                ("left_out", models.JSONField(default=list)),
                ("uploaded_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("closed_at", models.DateTimeField(null=True)),
                ("files", models.ManyToManyField(related_name="+", to="core.attachment")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("uploaded_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name="Pqr",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=60, verbose_name="PQR number")),
                ("key", models.CharField(max_length=120)),
                (
                    "process",
                    models.CharField(
                        choices=[("SMAW", "SMAW"), ("GMAW", "GMAW"), ("FCAW", "FCAW"), ("SAW", "SAW"), ("GTAW", "GTAW")],
                        max_length=4,
                        verbose_name="Process",
                    ),
                ),
                ("tested_on", models.DateField(verbose_name="Test date")),
                ("laboratory", models.CharField(blank=True, max_length=200, verbose_name="Laboratory")),
                ("base_metal", models.CharField(max_length=200, verbose_name="Base metal")),
                ("filler", models.CharField(max_length=200, verbose_name="Filler metal")),
                (
                    "position",
                    models.CharField(
                        choices=[("F", "Flat"), ("H", "Horizontal"), ("V", "Vertical"), ("OH", "Overhead")], max_length=2, verbose_name="Position"
                    ),
                ),
                ("thickness", models.DecimalField(decimal_places=3, max_digits=9, verbose_name="Test plate (mm)")),
                ("current", models.DecimalField(decimal_places=3, max_digits=9, verbose_name="Current (A)")),
                ("voltage", models.DecimalField(decimal_places=3, max_digits=9, verbose_name="Voltage (V)")),
                ("speed", models.DecimalField(decimal_places=3, max_digits=9, verbose_name="Travel speed (mm/min)")),
                ("passed", models.BooleanField(verbose_name="The specimens passed")),
                ("results", models.TextField(blank=True, verbose_name="Test results")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("report", models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.attachment")),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("project", "key"), name="one_pqr")],
            },
        ),
        migrations.CreateModel(
            name="ProjectRules",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("risk_category", models.CharField(blank=True, max_length=4, verbose_name="Risk category")),
                ("tightened", models.JSONField(default=dict, verbose_name="Tightened rules")),
                ("reduction", models.JSONField(default=dict, verbose_name="UT reduction")),
                ("own_rules", models.JSONField(default=list, verbose_name="The project's own rules")),
                ("tables", models.JSONField(default=dict)),
                ("left_to_qc", models.JSONField(default=list, verbose_name="Left to QC")),
                ("project", models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
            ],
        ),
        migrations.CreateModel(
            name="Release",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=20, verbose_name="Number")),
                ("scope", models.CharField(choices=[("piece", "Piece"), ("shipment", "Shipment"), ("storey", "Storey")], max_length=10)),
                ("name", models.CharField(max_length=120, verbose_name="Name")),
                ("note", models.TextField(blank=True, verbose_name="Note")),
                ("released_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("released_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("project", "number"), name="one_release_number")],
            },
        ),
        migrations.CreateModel(
            name="RememberedAnswers",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=40)),
                ("answers", models.JSONField(default=dict)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("project", "kind"), name="one_remembered_mapping")],
            },
        ),
        migrations.CreateModel(
            name="Report",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=40)),
                ("number", models.CharField(max_length=30, verbose_name="Document number")),
                ("parameters", models.JSONField(default=dict)),
                ("subject_id", models.PositiveBigIntegerField(null=True)),
                ("subject_label", models.CharField(blank=True, max_length=200)),
                ("language", models.CharField(choices=[("fa", "فارسی"), ("en", "English")], max_length=5, verbose_name="Language")),
                ("calendar", models.CharField(blank=True, max_length=10)),
                ("token", models.CharField(default=inspections.reports.models.new_token, editable=False, max_length=32, unique=True)),
                ("requested_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("job", models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.job")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "replaces",
                    models.OneToOneField(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="replacement", to="inspections.report"),
                ),
                (
                    "requested_by",
                    models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["project", "kind", "subject_id"], name="inspections_project_1b5a0b_idx")],
                "constraints": [models.UniqueConstraint(fields=("project", "number"), name="one_report_number")],
            },
        ),
        migrations.CreateModel(
            name="DeclaredTask",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "task",
                    models.CharField(
                        choices=[
                            ("material", "Material type and grade"),
                            ("welder-records", "Welder's qualification and continuity records"),
                            ("wps-available", "WPS available"),
                            ("consumable-certificates", "Consumable certificates available"),
                            ("groove-fit-up", "Groove fit-up: preparation, alignment, root, bevel, surface, tacks, backing"),
                            ("fillet-fit-up", "Fillet fit-up: alignment, root gap, surface, tacks"),
                            ("wps-followed", "WPS followed: settings, speed, consumables, gas, temperatures, position"),
                            ("qualified-welder", "Qualified welder"),
                            ("consumables", "Consumables: packaging and exposure"),
                            ("weather", "Weather: wind, temperature, rain"),
                            ("technique", "Technique: cleaning and profile of each pass"),
                            ("tacks", "No welding over cracked tacks"),
                            ("cleaned", "Weld cleaned"),
                            ("stamp", "Welder's stamp legible"),
                            ("size", "Size, length and place"),
                            ("visual-acceptance", "Visual acceptance: cracks, fusion, craters, undercut, porosity"),
                            ("reinforcing-fillets", "Reinforcing fillets, where detailed"),
                            ("arc-strikes", "No arc strikes"),
                            ("repairs", "Repair work, if any"),
                            ("rbs", "Reduced beam section: contour, finish, tolerances"),
                            ("access-holes", "Access holes: shape and finish"),
                            ("heavy-access-holes", "Access holes in heavy shapes: no cracks"),
                            ("backing-and-tabs", "Finish where backing or tabs were removed"),
                            ("protected-zones", "Hinge zones and links: no holes or stray attachments"),
                            ("k-area", "No cracks in the k-area"),
                            ("studs", "Placing and welding of studs"),
                            ("hollow-fit-up", "Fit-up of unbacked hollow-section joints"),
                            ("fastener-certificates", "Fastener certificates available"),
                            ("right-bolts", "Right bolts for the joint"),
                            ("right-procedure", "Right bolting procedure"),
                            ("plies", "Plies, faying surfaces and holes"),
                            ("storage", "Storage of bolts, nuts and washers"),
                            ("verification", "Pre-installation verification"),
                            ("assemblies-placed", "Assemblies and washers in place"),
                            ("snug-tight", "Snug tight before pretensioning"),
                            ("held", "The other part kept from turning"),
                            ("sequence", "Tightened from the most rigid part outward"),
                            ("joint-verdict", "Acceptance of the tightened joint"),
                        ],
                        max_length=30,
                        verbose_name="Task",
                    ),
                ),
                ("source", models.CharField(blank=True, max_length=200, verbose_name="Source")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("piece", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="declared_tasks", to="inspections.piece")),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("piece", "task"), name="one_declared_task")],
            },
        ),
        migrations.CreateModel(
            name="Disposition",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("source", models.CharField(max_length=30)),
                ("subject_id", models.PositiveBigIntegerField()),
                ("code", models.CharField(max_length=60)),
                ("fingerprint", models.CharField(max_length=64)),
                ("reason", models.TextField(verbose_name="Reason")),
                ("decided_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("decided_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("piece", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="inspections.piece")),
            ],
            options={
                "indexes": [models.Index(fields=["subject_id", "source"], name="inspections_subject_30ad9e_idx")],
            },
        ),
        migrations.CreateModel(
            name="PlannedConnection",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "piece_end",
                    models.CharField(choices=[("start", "First end"), ("end", "Second end")], max_length=5, verbose_name="End of the piece"),
                ),
                ("applied_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("applied_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("design_check", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="design_checks.designcheck")),
                ("piece", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="planned_connections", to="inspections.piece")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("revision", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="design_checks.checkrevision")),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("piece", "piece_end", "design_check"), name="one_planned_connection")],
            },
        ),
        migrations.CreateModel(
            name="Revision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sequence", models.PositiveIntegerField()),
                ("label", models.CharField(max_length=12, verbose_name="Revision")),
                ("page_count", models.PositiveIntegerField()),
                ("note", models.TextField(blank=True, verbose_name="Note")),
                ("storeys", models.JSONField(default=list)),
                ("submitted_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("file", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.attachment")),
                ("pieces", models.ManyToManyField(related_name="+", to="inspections.piece")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("submitted_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("submittal", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="revisions", to="inspections.submittal")),
            ],
            options={
                "ordering": ["sequence"],
                "constraints": [models.UniqueConstraint(fields=("submittal", "sequence"), name="one_submittal_revision")],
            },
        ),
        migrations.CreateModel(
            name="Waiver",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=20, verbose_name="Number")),
                ("reason", models.TextField(verbose_name="Reason")),
                ("granted_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("withdrawn_at", models.DateTimeField(null=True)),
                ("withdrawal_reason", models.TextField(blank=True)),
                ("granted_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("piece", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="waivers", to="inspections.piece")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("project", "number"), name="one_waiver_number")],
            },
        ),
        migrations.CreateModel(
            name="Calibration",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(blank=True, max_length=60, verbose_name="Certificate number")),
                ("issuer", models.CharField(blank=True, max_length=150, verbose_name="Issued by")),
                ("valid_from", models.DateField(verbose_name="Valid from")),
                ("valid_until", models.DateField(verbose_name="Valid until")),
                ("revoked_from", models.DateField(blank=True, null=True, verbose_name="Revoked from")),
                ("revocation_reason", models.TextField(blank=True, verbose_name="Reason")),
                ("entered_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "scan",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.attachment",
                        verbose_name="Scan",
                    ),
                ),
                (
                    "equipment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="calibrations", to="inspections.equipment", verbose_name="Equipment"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ContinuityConfirmation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "process",
                    models.CharField(
                        choices=[("SMAW", "SMAW"), ("GMAW", "GMAW"), ("FCAW", "FCAW"), ("SAW", "SAW"), ("GTAW", "GTAW")],
                        max_length=4,
                        verbose_name="Process",
                    ),
                ),
                ("used_on", models.DateField(verbose_name="Date of use")),
                ("evidence", models.TextField(verbose_name="Evidence")),
                ("tested_welds", models.BooleanField(default=False, verbose_name="Two welds were tested and accepted (ISO 9606-1)")),
                ("confirmed_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("withdrawn_at", models.DateTimeField(null=True)),
                ("withdrawal_reason", models.TextField(blank=True)),
                ("confirmed_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("welder", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="confirmations", to="inspections.welder")),
            ],
            options={
                "ordering": ["-used_on", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="FitUpRelaxation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("granted_on", models.DateField()),
                ("granted_at", models.DateTimeField()),
                ("evidence", models.JSONField(default=list)),
                ("after_record", models.PositiveBigIntegerField()),
                ("ended_on", models.DateField(null=True)),
                ("ended_at", models.DateTimeField(null=True)),
                ("end_reason", models.JSONField(null=True)),
                ("granted_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "welder",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="fit_up_relaxations", to="inspections.welder"),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Qualification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "process",
                    models.CharField(
                        choices=[("SMAW", "SMAW"), ("GMAW", "GMAW"), ("FCAW", "FCAW"), ("SAW", "SAW"), ("GTAW", "GTAW")],
                        max_length=4,
                        verbose_name="Process",
                    ),
                ),
                (
                    "test",
                    models.CharField(
                        choices=[
                            ("1G", "1G (AWS D1.1)"),
                            ("2G", "2G (AWS D1.1)"),
                            ("3G", "3G (AWS D1.1)"),
                            ("4G", "4G (AWS D1.1)"),
                            ("3G+4G", "3G+4G (AWS D1.1)"),
                            ("1F", "1F (AWS D1.1)"),
                            ("2F", "2F (AWS D1.1)"),
                            ("3F", "3F (AWS D1.1)"),
                            ("4F", "4F (AWS D1.1)"),
                            ("3F+4F", "3F+4F (AWS D1.1)"),
                            ("BW-PA", "BW-PA (ISO 9606-1)"),
                            ("BW-PC", "BW-PC (ISO 9606-1)"),
                            ("BW-PE", "BW-PE (ISO 9606-1)"),
                            ("BW-PF", "BW-PF (ISO 9606-1)"),
                            ("BW-PG", "BW-PG (ISO 9606-1)"),
                            ("FW-PA", "FW-PA (ISO 9606-1)"),
                            ("FW-PB", "FW-PB (ISO 9606-1)"),
                            ("FW-PC", "FW-PC (ISO 9606-1)"),
                            ("FW-PD", "FW-PD (ISO 9606-1)"),
                            ("FW-PE", "FW-PE (ISO 9606-1)"),
                            ("FW-PF", "FW-PF (ISO 9606-1)"),
                            ("FW-PG", "FW-PG (ISO 9606-1)"),
                        ],
                        max_length=6,
                        verbose_name="Welder's test",
                    ),
                ),
                ("thickness", models.DecimalField(decimal_places=3, max_digits=9, verbose_name="Test plate (mm)")),
                ("downhill", models.BooleanField(default=False, verbose_name="The vertical test ran downhill")),
                ("tested_on", models.DateField(verbose_name="Test date")),
                (
                    "revalidation",
                    models.CharField(
                        choices=[("retest", "A retest every three years"), ("tested-welds", "Two tested welds every two years")],
                        default="retest",
                        max_length=12,
                        verbose_name="Revalidation (ISO 9606-1)",
                    ),
                ),
                ("number", models.CharField(blank=True, max_length=60, verbose_name="Certificate number")),
                ("examiner", models.CharField(blank=True, max_length=200, verbose_name="Examiner")),
                ("revoked_from", models.DateField(null=True, verbose_name="Void from")),
                ("revoked_on", models.DateField(null=True)),
                ("revocation_reason", models.TextField(blank=True)),
                ("kept_on", models.DateField()),
                ("valid_until", models.DateField()),
                ("expires_on", models.DateField(null=True)),
                ("entered_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("report", models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.attachment")),
                ("welder", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="qualifications", to="inspections.welder")),
            ],
            options={
                "ordering": ["tested_on", "pk"],
                "indexes": [models.Index(fields=["project", "valid_until"], name="inspections_project_6db67c_idx")],
            },
        ),
        migrations.CreateModel(
            name="RateChange",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(choices=[("reduction", "Reduction"), ("increase", "Increase")], max_length=10)),
                ("rate", models.PositiveSmallIntegerField(verbose_name="Rate (%)")),
                ("evidence", models.JSONField(default=dict)),
                ("note", models.TextField(blank=True, verbose_name="Note")),
                ("starts_on", models.DateField()),
                ("started_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("ended_at", models.DateTimeField(null=True)),
                ("suspended_at", models.DateTimeField(null=True)),
                ("suspension_reason", models.JSONField(null=True)),
                (
                    "approved_by",
                    models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL),
                ),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("welder", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="rate_changes", to="inspections.welder")),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Weld",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=60, verbose_name="Weld number")),
                ("key", models.CharField(max_length=120)),
                ("place", models.CharField(blank=True, max_length=120, verbose_name="Place on the piece")),
                ("off_drawing", models.BooleanField(default=False, verbose_name="On no drawing")),
                (
                    "type",
                    models.CharField(
                        blank=True, choices=[("CJP", "CJP"), ("PJP", "PJP"), ("fillet", "Fillet")], max_length=10, verbose_name="Weld type"
                    ),
                ),
                (
                    "joint",
                    models.CharField(
                        blank=True,
                        choices=[("butt", "Butt"), ("tee", "Tee"), ("corner", "Corner"), ("lap", "Lap")],
                        max_length=10,
                        verbose_name="Joint type",
                    ),
                ),
                (
                    "connection",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("beam-to-column", "Beam to column"),
                            ("splice", "Splice"),
                            ("brace", "Brace"),
                            ("base", "Column base"),
                            ("continuity-plate", "Continuity plate"),
                            ("stiffener", "Stiffener"),
                            ("other", "Other"),
                        ],
                        max_length=20,
                        verbose_name="Connection",
                    ),
                ),
                ("thickness", models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Thickness")),
                ("base_thickness", models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Base metal thickness")),
                ("throat", models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Throat")),
                ("length", models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Length")),
                ("conditions", models.JSONField(blank=True, default=list, null=True, verbose_name="Conditions")),
                ("wps", models.CharField(blank=True, max_length=60, verbose_name="WPS")),
                (
                    "position",
                    models.CharField(
                        blank=True,
                        choices=[("F", "Flat"), ("H", "Horizontal"), ("V", "Vertical"), ("OH", "Overhead")],
                        max_length=2,
                        verbose_name="Position",
                    ),
                ),
                (
                    "demand_critical",
                    models.CharField(blank=True, choices=[("yes", "Yes"), ("no", "No")], default="", max_length=3, verbose_name="Demand-critical"),
                ),
                ("weld_date", models.DateField(blank=True, null=True, verbose_name="Date welded")),
                ("completed_at", models.DateTimeField(blank=True, null=True)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("rejected", "Rejected"),
                            ("flagged", "Flagged"),
                            ("unplanned", "Cannot be planned"),
                            ("due", "Due"),
                            ("waiting", "Waiting"),
                            ("in_lot", "In a lot"),
                            ("cleared", "Cleared"),
                        ],
                        default="unplanned",
                        max_length=12,
                        verbose_name="Status",
                    ),
                ),
                ("sort_key", models.CharField(max_length=250)),
                ("search_text", models.TextField(default="")),
                (
                    "piece",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="welds", to="inspections.piece", verbose_name="Piece"
                    ),
                ),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("welders", models.ManyToManyField(related_name="welds", to="inspections.welder", verbose_name="Welders")),
            ],
            options={
                "indexes": [
                    models.Index(fields=["project", "sort_key"], name="inspections_project_486209_idx"),
                    models.Index(fields=["project", "status", "sort_key"], name="inspections_project_592091_idx"),
                ],
                "constraints": [models.UniqueConstraint(fields=("piece", "key"), name="one_weld")],
            },
        ),
        migrations.CreateModel(
            name="ImportFinding",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sheet", models.TextField(blank=True)),
                ("row", models.PositiveIntegerField()),
                ("column", models.TextField(blank=True)),
                ("code", models.CharField(max_length=40)),
                ("message", models.JSONField()),
                ("faulty", models.BooleanField(default=False)),
                ("batch", models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="findings", to="inspections.import")),
            ],
            options={
                "indexes": [
                    models.Index(fields=["batch", "code", "id"], name="inspections_batch_i_9cb0cd_idx"),
                    models.Index(fields=["batch", "row"], name="inspections_batch_i_7f667b_idx"),
                ],
            },
        ),
        migrations.CreateModel(
            name="ImportRow",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sheet", models.TextField(blank=True)),
                ("row", models.PositiveIntegerField()),
                ("label", models.TextField(blank=True)),
                (
                    "outcome",
                    models.CharField(
                        choices=[("new", "New"), ("changed", "Changed"), ("unchanged", "Unchanged"), ("refused", "Refused"), ("faulty", "Faulty")],
                        max_length=10,
                    ),
                ),
                ("changes", models.JSONField(default=list)),
                ("refusals", models.JSONField(default=list)),
                ("cells", models.JSONField(null=True)),
                ("batch", models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="rows", to="inspections.import")),
            ],
            options={
                "indexes": [models.Index(fields=["batch", "outcome", "id"], name="inspections_batch_i_7ef8b1_idx")],
            },
        ),
        migrations.CreateModel(
            name="Wps",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=60, verbose_name="WPS number")),
                ("key", models.CharField(max_length=120)),
                ("revision", models.PositiveSmallIntegerField(default=0, verbose_name="Revision")),
                ("title", models.CharField(blank=True, max_length=120, verbose_name="Title")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("submitted", "Awaiting approval"),
                            ("returned", "Returned"),
                            ("approved", "Approved"),
                            ("revoked", "Revoked"),
                        ],
                        default="draft",
                        max_length=10,
                        verbose_name="Status",
                    ),
                ),
                ("prequalified", models.BooleanField(default=False, verbose_name="Prequalified")),
                (
                    "process",
                    models.CharField(
                        choices=[("SMAW", "SMAW"), ("GMAW", "GMAW"), ("FCAW", "FCAW"), ("SAW", "SAW"), ("GTAW", "GTAW")],
                        max_length=4,
                        verbose_name="Process",
                    ),
                ),
                ("base_metal", models.CharField(max_length=200, verbose_name="Base metal")),
                ("high_strength", models.BooleanField(default=False, verbose_name="Higher-strength steel")),
                ("weld_types", models.JSONField(default=list, verbose_name="Weld types")),
                ("joints", models.JSONField(default=list, verbose_name="Joint types")),
                ("positions", models.JSONField(default=list, verbose_name="Positions")),
                ("downhill", models.BooleanField(default=False, verbose_name="Vertical welds run downhill")),
                ("thickness_min", models.DecimalField(decimal_places=3, max_digits=9, verbose_name="Thickness from (mm)")),
                ("thickness_max", models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Thickness to (mm)")),
                (
                    "groove",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("square", "Square groove"),
                            ("v", "Single V"),
                            ("double-v", "Double V"),
                            ("bevel", "Single bevel"),
                            ("double-bevel", "Double bevel"),
                        ],
                        max_length=12,
                        verbose_name="Groove",
                    ),
                ),
                ("groove_angle", models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="Groove angle (°)")),
                ("root_opening", models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Root opening (mm)")),
                ("root_face", models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Root face (mm)")),
                ("backing", models.BooleanField(default=False, verbose_name="With backing")),
                ("back_gouging", models.BooleanField(default=False, verbose_name="Back-gouged")),
                (
                    "passes",
                    models.CharField(
                        choices=[("multiple", "Multiple passes"), ("single", "Single pass")], default="multiple", max_length=8, verbose_name="Passes"
                    ),
                ),
                ("filler", models.CharField(max_length=200, verbose_name="Filler metal")),
                ("filler_diameter", models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Filler diameter (mm)")),
                ("low_hydrogen", models.BooleanField(default=False, verbose_name="Low-hydrogen filler")),
                ("toughness", models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="Filler Charpy energy (J)")),
                ("toughness_temperature", models.SmallIntegerField(blank=True, null=True, verbose_name="Charpy test temperature (°C)")),
                ("toughness_warm", models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="Charpy energy at 21 °C (J)")),
                ("gas", models.CharField(blank=True, max_length=200, verbose_name="Shielding gas or flux")),
                ("gas_flow_min", models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="Gas flow from (L/min)")),
                ("gas_flow_max", models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="Gas flow to (L/min)")),
                (
                    "polarity",
                    models.CharField(blank=True, choices=[("DCEP", "DCEP"), ("DCEN", "DCEN"), ("AC", "AC")], max_length=4, verbose_name="Polarity"),
                ),
                ("current_min", models.DecimalField(decimal_places=3, max_digits=9, verbose_name="Current from (A)")),
                ("current_max", models.DecimalField(decimal_places=3, max_digits=9, verbose_name="Current to (A)")),
                ("voltage_min", models.DecimalField(decimal_places=3, max_digits=9, verbose_name="Voltage from (V)")),
                ("voltage_max", models.DecimalField(decimal_places=3, max_digits=9, verbose_name="Voltage to (V)")),
                ("speed_min", models.DecimalField(decimal_places=3, max_digits=9, verbose_name="Travel speed from (mm/min)")),
                ("speed_max", models.DecimalField(decimal_places=3, max_digits=9, verbose_name="Travel speed to (mm/min)")),
                ("preheat", models.SmallIntegerField(verbose_name="Least preheat (°C)")),
                ("preheat_by_table", models.BooleanField(default=False, verbose_name="Thicker parts take the table's preheat")),
                ("interpass", models.SmallIntegerField(verbose_name="Highest interpass temperature (°C)")),
                ("post_heat", models.SmallIntegerField(blank=True, null=True, verbose_name="Post-heat (°C)")),
                ("note", models.TextField(blank=True, verbose_name="Note")),
                ("submitted_at", models.DateTimeField(null=True)),
                ("decided_at", models.DateTimeField(null=True)),
                ("decision_note", models.TextField(blank=True)),
                ("approved_on", models.DateField(null=True, verbose_name="In force from")),
                ("revoked_from", models.DateField(null=True, verbose_name="Void from")),
                ("revocation_reason", models.TextField(blank=True)),
                ("authors", models.ManyToManyField(related_name="+", to=settings.AUTH_USER_MODEL)),
                (
                    "decided_by",
                    models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL),
                ),
                ("pqrs", models.ManyToManyField(related_name="procedures", to="inspections.pqr", verbose_name="Supporting PQRs")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "submitted_by",
                    models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("project", "key", "revision"), name="one_wps_revision")],
            },
        ),
        migrations.CreateModel(
            name="ReportSnapshot",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("taken_at", models.DateTimeField()),
                ("pages", models.PositiveIntegerField()),
                ("is_signed", models.BooleanField()),
                ("rulebook", models.CharField(max_length=40)),
                ("rulebook_version", models.CharField(max_length=20)),
                ("chain_sequence", models.PositiveBigIntegerField()),
                ("chain_digest", models.CharField(max_length=64)),
                ("unconfirmed_tables", models.JSONField(default=list)),
                ("evidence", models.JSONField(default=dict)),
                ("attachment", models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.attachment")),
                ("report", models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name="snapshot", to="inspections.report")),
            ],
        ),
        migrations.CreateModel(
            name="ReportWithdrawal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reason", models.TextField()),
                ("at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("report", models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name="withdrawal", to="inspections.report")),
            ],
        ),
        migrations.CreateModel(
            name="PinnedComment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("page", models.PositiveIntegerField()),
                ("x", models.FloatField()),
                ("y", models.FloatField()),
                ("text", models.TextField(verbose_name="Comment")),
                ("written_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("author", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("revision", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="comments", to="inspections.revision")),
            ],
            options={
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="SubmittalReview",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "decision",
                    models.CharField(
                        choices=[
                            ("approved", "Approved"),
                            ("approved_as_noted", "Approved as noted"),
                            ("returned", "Returned for revision"),
                            ("rejected", "Rejected"),
                        ],
                        max_length=20,
                        verbose_name="Decision",
                    ),
                ),
                ("comment", models.TextField(blank=True, verbose_name="Comment")),
                ("sha256", models.CharField(max_length=64)),
                ("decided_on", models.DateField(verbose_name="Date of the decision")),
                ("objections", models.JSONField(default=list)),
                ("override_reason", models.TextField(blank=True, verbose_name="Reason for approving despite the objections")),
                ("recorded_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("decided_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("revision", models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name="review", to="inspections.revision")),
            ],
        ),
        migrations.CreateModel(
            name="WaivedBlocker",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("fingerprint", models.CharField(max_length=64)),
                ("stood", models.JSONField()),
                ("lapsed_at", models.DateTimeField(null=True)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("waiver", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="blockers", to="inspections.waiver")),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Lot",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("code", models.CharField(max_length=40)),
                ("rate", models.PositiveSmallIntegerField()),
                ("size", models.PositiveSmallIntegerField()),
                (
                    "state",
                    models.CharField(
                        choices=[("open", "Open"), ("testing", "Sample due"), ("passed", "Sample accepted"), ("failed", "Whole lot due")],
                        default="open",
                        max_length=8,
                        verbose_name="Status",
                    ),
                ),
                ("opened_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("closed_at", models.DateTimeField(null=True)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "reduction",
                    models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="lots", to="inspections.ratechange"),
                ),
                ("welder", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="lots", to="inspections.welder")),
            ],
            options={
                "indexes": [models.Index(fields=["project", "state"], name="inspections_project_4bfbef_idx")],
                "constraints": [models.UniqueConstraint(fields=("project", "number"), name="one_lot")],
            },
        ),
        migrations.CreateModel(
            name="Change",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=20)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("size", "Size"),
                            ("detail", "Detail"),
                            ("position", "Position"),
                            ("material", "Material"),
                            ("addition", "Added weld or part"),
                        ],
                        max_length=10,
                        verbose_name="What changes",
                    ),
                ),
                ("title", models.CharField(max_length=200, verbose_name="Title")),
                ("design_drawing", models.CharField(blank=True, max_length=200, verbose_name="Design drawing")),
                ("as_designed", models.TextField(verbose_name="As designed")),
                ("as_proposed", models.TextField(verbose_name="As proposed")),
                ("reason", models.TextField(verbose_name="Reason")),
                ("is_built", models.BooleanField(default=False, verbose_name="Already built this way")),
                (
                    "status",
                    models.CharField(
                        choices=[("open", "With the designer"), ("approved", "Approved"), ("rejected", "Rejected"), ("withdrawn", "Withdrawn")],
                        default="open",
                        max_length=10,
                        verbose_name="Status",
                    ),
                ),
                ("due_on", models.DateField(null=True, verbose_name="Due date")),
                ("proposed_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("file", models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.attachment")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("proposed_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("pieces", models.ManyToManyField(related_name="changes", to="inspections.piece", verbose_name="Pieces")),
                ("welds", models.ManyToManyField(related_name="changes", to="inspections.weld", verbose_name="Welds")),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("project", "number"), name="one_design_change")],
            },
        ),
        migrations.CreateModel(
            name="ChecklistRecord",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(verbose_name="Date")),
                ("note", models.TextField(blank=True, verbose_name="Note")),
                ("is_void", models.BooleanField(default=False, verbose_name="Void")),
                ("correction_reason", models.TextField(blank=True, verbose_name="Reason")),
                ("client_id", models.UUIDField(blank=True, null=True)),
                ("entered_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("capacity", models.CharField(choices=[("qc", "QC inspector"), ("qa", "QA inspector")], max_length=2, verbose_name="Recorded as")),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            (inspections.rules.checklists.Stage["BEFORE_WELDING"], "Before welding"),
                            (inspections.rules.checklists.Stage["DURING_WELDING"], "During welding"),
                            (inspections.rules.checklists.Stage["AFTER_WELDING"], "After welding"),
                            (inspections.rules.checklists.Stage["OTHER"], "Other inspections"),
                            (inspections.rules.checklists.Stage["BEFORE_BOLTING"], "Before bolting"),
                            (inspections.rules.checklists.Stage["DURING_BOLTING"], "During bolting"),
                            (inspections.rules.checklists.Stage["AFTER_BOLTING"], "After bolting"),
                            ("round", "Daily round"),
                        ],
                        max_length=20,
                        verbose_name="Stage",
                    ),
                ),
                ("passed", models.JSONField(default=list, verbose_name="Tasks in order")),
                ("failed", models.JSONField(default=list, verbose_name="Tasks not in order")),
                (
                    "entered_by",
                    models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL),
                ),
                (
                    "inspector",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL, verbose_name="Inspector"
                    ),
                ),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "supersedes",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="superseded_by",
                        to="inspections.checklistrecord",
                    ),
                ),
                (
                    "piece",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="checklist_records", to="inspections.piece"
                    ),
                ),
                (
                    "weld",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="checklist_records", to="inspections.weld"
                    ),
                ),
                (
                    "welder",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="inspections.welder", verbose_name="Welder"
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["project", "stage", "day"], name="inspections_project_43a62e_idx")],
                "constraints": [models.UniqueConstraint(fields=("client_id", "project"), name="once_checklistrecord")],
            },
        ),
        migrations.CreateModel(
            name="ContinuityWeld",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("weld", models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="inspections.weld")),
                ("welder", models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="inspections.welder")),
            ],
        ),
        migrations.CreateModel(
            name="Inspection",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("repair", models.PositiveSmallIntegerField(default=0, verbose_name="Repair")),
                ("code", models.CharField(max_length=40, verbose_name="Test")),
                (
                    "method",
                    models.CharField(
                        choices=[
                            ("VT", "Visual"),
                            ("UT", "Ultrasonic"),
                            ("MT", "Magnetic particle"),
                            ("PT", "Liquid penetrant"),
                            ("RT", "Radiographic"),
                        ],
                        max_length=2,
                        verbose_name="Method",
                    ),
                ),
                (
                    "verdict",
                    models.CharField(
                        choices=[("accepted", "Accepted"), ("rejected", "Rejected"), ("void", "Void")], max_length=8, verbose_name="Verdict"
                    ),
                ),
                ("capacity", models.CharField(choices=[("qc", "QC inspector"), ("qa", "QA inspector")], max_length=2, verbose_name="Recorded as")),
                ("inspected_on", models.DateField(blank=True, null=True, verbose_name="Date inspected")),
                ("report_number", models.CharField(blank=True, max_length=60, verbose_name="Report number")),
                (
                    "defect",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("crack", "Crack"),
                            ("fusion", "Lack of fusion"),
                            ("penetration", "Incomplete penetration"),
                            ("slag", "Slag"),
                            ("porosity", "Porosity"),
                            ("undercut", "Undercut"),
                            ("size", "Size or profile"),
                            ("lamellar", "Lamellar tear"),
                            ("other", "Other"),
                        ],
                        max_length=12,
                        verbose_name="Defect",
                    ),
                ),
                ("criterion", models.CharField(blank=True, max_length=200, verbose_name="Criterion")),
                ("indications", models.JSONField(blank=True, default=list, verbose_name="Indications")),
                ("rejected_pieces", models.PositiveIntegerField(blank=True, null=True, verbose_name="Rejected pieces")),
                ("readings", models.JSONField(blank=True, null=True, verbose_name="Measurements")),
                ("leniency_reason", models.TextField(blank=True, verbose_name="Reason for accepting against the readings")),
                ("note", models.TextField(blank=True, verbose_name="Note")),
                ("source", models.CharField(blank=True, max_length=200, verbose_name="Source")),
                ("correction_reason", models.TextField(blank=True, verbose_name="Reason")),
                ("client_id", models.UUIDField(blank=True, null=True)),
                ("entered_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                (
                    "entered_by",
                    models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL),
                ),
                (
                    "equipment",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="inspections.equipment",
                        verbose_name="Equipment",
                    ),
                ),
                (
                    "inspector",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL, verbose_name="Inspector"
                    ),
                ),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "supersedes",
                    models.OneToOneField(
                        blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name="superseded_by", to="inspections.inspection"
                    ),
                ),
                ("weld", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="inspections", to="inspections.weld")),
            ],
            options={
                "indexes": [models.Index(fields=["project", "inspected_on"], name="inspections_project_f49d02_idx")],
                "constraints": [models.UniqueConstraint(fields=("client_id", "project"), name="one_per_client_id")],
            },
        ),
        migrations.CreateModel(
            name="InspectionRequest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("repair", models.PositiveSmallIntegerField(default=0)),
                ("wanted_on", models.DateField(verbose_name="Wanted on")),
                ("note", models.TextField(blank=True, verbose_name="Note")),
                ("requested_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("requested_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("weld", models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="requests", to="inspections.weld")),
            ],
        ),
        migrations.CreateModel(
            name="Material",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("heat", "Steel heat"), ("consumable", "Consumable lot"), ("bolts", "Bolt lot"), ("studs", "Stud lot")],
                        max_length=12,
                        verbose_name="Kind of material",
                    ),
                ),
                ("number", models.CharField(max_length=60, verbose_name="Heat or lot number")),
                ("key", models.CharField(max_length=120)),
                ("grade", models.CharField(blank=True, max_length=60, verbose_name="Grade or class")),
                ("maker", models.CharField(blank=True, max_length=150, verbose_name="Maker")),
                ("certificate_number", models.CharField(blank=True, max_length=60, verbose_name="Certificate number")),
                ("diameter", models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Diameter (mm)")),
                ("length", models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Length (mm)")),
                ("thickness", models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Thickness (mm)")),
                ("anchor_rods", models.BooleanField(default=False, verbose_name="For anchor rods")),
                (
                    "stress_unit",
                    models.CharField(
                        choices=[("MPa", "MPa"), ("kgf/cm²", "kgf/cm²"), ("ksi", "ksi")], default="MPa", max_length=8, verbose_name="Unit of stress"
                    ),
                ),
                ("specified_fy", models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Specified yield strength")),
                ("fy", models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Yield strength, Fy")),
                ("fu", models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Tensile strength, Fu")),
                ("elongation", models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Elongation on 50 mm (%)")),
                ("charpy_joules", models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Charpy energy (J)")),
                (
                    "charpy_celsius",
                    models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Charpy temperature (°C)"),
                ),
                (
                    "warm_charpy_joules",
                    models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Second Charpy energy (J)"),
                ),
                (
                    "warm_charpy_celsius",
                    models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Second Charpy temperature (°C)"),
                ),
                ("withdrawal_reason", models.TextField(blank=True, verbose_name="Reason for withdrawing")),
                ("entered_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "scan",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="core.attachment",
                        verbose_name="Scan",
                    ),
                ),
                ("pieces", models.ManyToManyField(related_name="materials", to="inspections.piece")),
                ("welds", models.ManyToManyField(related_name="materials", to="inspections.weld")),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("project", "kind", "key"), name="one_material")],
            },
        ),
        migrations.CreateModel(
            name="ProposedResult",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("repair", models.PositiveSmallIntegerField(default=0)),
                (
                    "method",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("VT", "Visual"),
                            ("UT", "Ultrasonic"),
                            ("MT", "Magnetic particle"),
                            ("PT", "Liquid penetrant"),
                            ("RT", "Radiographic"),
                        ],
                        max_length=2,
                    ),
                ),
                (
                    "verdict",
                    models.CharField(blank=True, choices=[("accepted", "Accepted"), ("rejected", "Rejected"), ("void", "Void")], max_length=8),
                ),
                ("words", models.CharField(blank=True, max_length=200, verbose_name="In the file")),
                ("inspected_on", models.DateField(blank=True, null=True)),
                ("report_number", models.CharField(blank=True, max_length=60)),
                ("rejected_pieces", models.PositiveIntegerField(blank=True, null=True)),
                ("source", models.CharField(blank=True, max_length=200)),
                (
                    "state",
                    models.CharField(
                        choices=[("waiting", "Waiting"), ("adopted", "Adopted"), ("dismissed", "Dismissed")], default="waiting", max_length=10
                    ),
                ),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("proposed_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("weld", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="proposed_results", to="inspections.weld")),
            ],
            options={
                "indexes": [models.Index(fields=["project", "state"], name="inspections_project_5c0e00_idx")],
            },
        ),
        migrations.CreateModel(
            name="ReadyCall",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("stage", models.CharField(max_length=20)),
                ("called_on", models.DateField()),
                ("after_record", models.PositiveBigIntegerField()),
                ("piece", models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="inspections.piece")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("weld", models.ForeignKey(null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="inspections.weld")),
            ],
        ),
        migrations.CreateModel(
            name="Repair",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveSmallIntegerField(verbose_name="Repair")),
                ("wps", models.CharField(blank=True, max_length=60, verbose_name="WPS")),
                ("repaired_on", models.DateField(blank=True, null=True, verbose_name="Date repaired")),
                ("note", models.TextField(blank=True, verbose_name="Note")),
                ("entered_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("entered_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("weld", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="repairs", to="inspections.weld")),
                ("welders", models.ManyToManyField(related_name="repairs", to="inspections.welder", verbose_name="Welders")),
            ],
            options={
                "ordering": ["number"],
                "constraints": [models.UniqueConstraint(fields=("weld", "number"), name="one_repair")],
            },
        ),
        migrations.CreateModel(
            name="Requirement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("source", models.CharField(max_length=30)),
                ("subject_id", models.PositiveBigIntegerField()),
                ("subject_label", models.CharField(max_length=130)),
                ("sort_key", models.CharField(max_length=250)),
                ("code", models.CharField(max_length=60)),
                ("title", models.CharField(max_length=200)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("rejected", "Rejected"),
                            ("flagged", "Flagged"),
                            ("unplanned", "Cannot be planned"),
                            ("due", "Due"),
                            ("waiting", "Waiting"),
                            ("in_lot", "In a lot"),
                            ("accepted", "Accepted"),
                            ("passed_over", "Covered by a sample"),
                            ("disposed", "Settled by the engineer"),
                        ],
                        max_length=12,
                    ),
                ),
                (
                    "owner",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("contractor", "Contractor"),
                            ("qc", "QC inspector"),
                            ("qa", "QA inspector"),
                            ("engineer", "Supervising engineer"),
                            ("viewer", "Viewer"),
                            ("admin", "Project administrator"),
                        ],
                        max_length=12,
                        verbose_name="Who must act",
                    ),
                ),
                ("clause", models.CharField(max_length=120, verbose_name="Clause")),
                ("reason", models.JSONField()),
                ("note", models.JSONField(null=True)),
                ("method", models.CharField(blank=True, max_length=2)),
                ("rate", models.PositiveSmallIntegerField(default=100)),
                ("link", models.CharField(blank=True, max_length=300)),
                ("wanted_on", models.DateField(null=True)),
                ("piece", models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="requirements", to="inspections.piece")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "weld",
                    models.ForeignKey(null=True, on_delete=django.db.models.deletion.CASCADE, related_name="requirements", to="inspections.weld"),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["project", "owner", "sort_key"], name="inspections_project_bd47f7_idx"),
                    models.Index(fields=["project", "state", "sort_key"], name="inspections_project_61c956_idx"),
                ],
                "constraints": [models.UniqueConstraint(fields=("subject_id", "source", "code"), name="one_requirement")],
            },
        ),
        migrations.CreateModel(
            name="WeldingReading",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(verbose_name="Date")),
                ("note", models.TextField(blank=True, verbose_name="Note")),
                ("is_void", models.BooleanField(default=False, verbose_name="Void")),
                ("correction_reason", models.TextField(blank=True, verbose_name="Reason")),
                ("client_id", models.UUIDField(blank=True, null=True)),
                ("entered_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("capacity", models.CharField(choices=[("qc", "QC inspector"), ("qa", "QA inspector")], max_length=2, verbose_name="Recorded as")),
                ("current", models.DecimalField(blank=True, decimal_places=2, max_digits=7, null=True, verbose_name="Current (A)")),
                ("voltage", models.DecimalField(blank=True, decimal_places=2, max_digits=7, null=True, verbose_name="Voltage (V)")),
                ("speed", models.DecimalField(blank=True, decimal_places=2, max_digits=7, null=True, verbose_name="Travel speed (mm/min)")),
                ("preheat", models.DecimalField(blank=True, decimal_places=2, max_digits=7, null=True, verbose_name="Preheat (°C)")),
                ("interpass", models.DecimalField(blank=True, decimal_places=2, max_digits=7, null=True, verbose_name="Interpass temperature (°C)")),
                ("wind", models.DecimalField(blank=True, decimal_places=2, max_digits=7, null=True, verbose_name="Wind (km/h)")),
                ("air", models.DecimalField(blank=True, decimal_places=2, max_digits=7, null=True, verbose_name="Air temperature (°C)")),
                ("exposure", models.DecimalField(blank=True, decimal_places=2, max_digits=7, null=True, verbose_name="Electrode exposure (h)")),
                (
                    "entered_by",
                    models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL),
                ),
                (
                    "inspector",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL, verbose_name="Inspector"
                    ),
                ),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "supersedes",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="superseded_by",
                        to="inspections.weldingreading",
                    ),
                ),
                ("weld", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="readings", to="inspections.weld")),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("client_id", "project"), name="once_weldingreading")],
            },
        ),
        migrations.CreateModel(
            name="ReleasedPiece",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("mark", models.CharField(max_length=60)),
                ("settled", models.PositiveIntegerField()),
                ("is_latest", models.BooleanField(default=True)),
                ("affected_at", models.DateTimeField(null=True)),
                ("findings", models.JSONField(default=list)),
                ("piece", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="release_lines", to="inspections.piece")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("release", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="lines", to="inspections.release")),
                ("waived", models.ManyToManyField(related_name="+", to="inspections.waivedblocker")),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [models.UniqueConstraint(condition=models.Q(("is_latest", True)), fields=("piece",), name="one_latest_release")],
            },
        ),
        migrations.CreateModel(
            name="LotMember",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("drawn", models.BooleanField(default=False)),
                ("outcome", models.CharField(blank=True, max_length=8)),
                ("lot", models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name="members", to="inspections.lot")),
                ("weld", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="lot_places", to="inspections.weld")),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("lot", "weld"), name="one_place")],
            },
        ),
        migrations.CreateModel(
            name="AttachedCheck",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("attached_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("attached_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("design_check", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="design_checks.designcheck")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("change", models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="inspections.change")),
                (
                    "submittal",
                    models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="inspections.submittal"),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("submittal", "design_check"), name="one_check_on_submittal"),
                    models.UniqueConstraint(fields=("change", "design_check"), name="one_check_on_change"),
                ],
            },
        ),
        migrations.CreateModel(
            name="ChangeDecision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("entry", models.PositiveIntegerField(verbose_name="Entry in the technical record")),
                ("approved", models.BooleanField()),
                ("designer", models.CharField(max_length=200, verbose_name="Designer")),
                ("reference", models.CharField(max_length=120, verbose_name="Letter number")),
                ("decided_on", models.DateField(verbose_name="Date of the decision")),
                ("comment", models.TextField(blank=True, verbose_name="Comment")),
                ("objections", models.JSONField(default=list)),
                ("override_reason", models.TextField(blank=True, verbose_name="Reason for approving despite the objections")),
                ("recorded_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("change", models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name="decision", to="inspections.change")),
                ("letter", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.attachment")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("recorded_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name="FirstTest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("tested_on", models.DateField()),
                ("pieces", models.PositiveIntegerField()),
                ("rejected", models.PositiveIntegerField()),
                (
                    "inspection",
                    models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="inspections.inspection"),
                ),
                ("weld", models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="+", to="inspections.weld")),
                (
                    "welder",
                    models.ForeignKey(
                        db_index=False, on_delete=django.db.models.deletion.CASCADE, related_name="first_tests", to="inspections.welder"
                    ),
                ),
            ],
            options={
                "ordering": ["tested_on", "inspection_id"],
                "constraints": [models.UniqueConstraint(fields=("welder", "weld"), name="one_first_test")],
            },
        ),
        migrations.CreateModel(
            name="Nonconformance",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=20, verbose_name="Number")),
                ("title", models.CharField(max_length=200, verbose_name="What is wrong")),
                ("description", models.TextField(blank=True, verbose_name="Description")),
                ("clause", models.CharField(blank=True, max_length=120, verbose_name="Clause")),
                ("origin_source", models.CharField(blank=True, max_length=30)),
                ("origin_subject_id", models.PositiveBigIntegerField(null=True)),
                ("origin_code", models.CharField(blank=True, max_length=60)),
                ("finding", models.JSONField(null=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("raised", "Awaiting a proposal"),
                            ("proposed", "Awaiting a decision"),
                            ("in_work", "Being put right"),
                            ("to_verify", "Awaiting verification"),
                            ("closed", "Closed"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="raised",
                        max_length=10,
                        verbose_name="Status",
                    ),
                ),
                (
                    "remedy",
                    models.CharField(
                        blank=True,
                        choices=[("repair", "Repair"), ("replace", "Replace"), ("use_as_is", "Use as is")],
                        max_length=10,
                        verbose_name="Remedy",
                    ),
                ),
                ("client_id", models.UUIDField(null=True)),
                ("raised_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("closed_at", models.DateTimeField(null=True)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("raised_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                (
                    "rejection",
                    models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="inspections.inspection"),
                ),
                ("piece", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="nonconformances", to="inspections.piece")),
                (
                    "weld",
                    models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="nonconformances", to="inspections.weld"),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["project", "state"], name="inspections_project_f75d2f_idx")],
                "constraints": [
                    models.UniqueConstraint(fields=("project", "number"), name="one_nonconformance_number"),
                    models.UniqueConstraint(fields=("client_id", "project"), name="one_nonconformance_per_client_id"),
                ],
            },
        ),
        migrations.CreateModel(
            name="VerdictDecision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("case", models.CharField(db_index=True, max_length=64)),
                ("approved", models.BooleanField()),
                ("reason", models.TextField(verbose_name="Reason")),
                ("decided_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("decided_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("inspection", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="decisions", to="inspections.inspection")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
            ],
        ),
        migrations.CreateModel(
            name="BoltedJoint",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=60, verbose_name="Joint number")),
                ("key", models.CharField(max_length=120)),
                ("place", models.CharField(blank=True, max_length=120, verbose_name="Place on the piece")),
                ("bolts", models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="Number of bolts")),
                ("grade", models.CharField(blank=True, max_length=60, verbose_name="Bolt grade")),
                ("diameter", models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Bolt diameter")),
                ("length", models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name="Bolt length")),
                (
                    "method",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("turn-of-nut", "Turn of nut"),
                            ("calibrated-wrench", "Calibrated wrench"),
                            ("indicator-washers", "Tension indicator washers"),
                            ("twist-off", "Twist-off bolts"),
                            ("snug-tight", "Snug tight only"),
                        ],
                        max_length=20,
                        verbose_name="Tightening method",
                    ),
                ),
                ("sloped_faces", models.PositiveSmallIntegerField(default=0, verbose_name="Sloped faces")),
                ("source", models.CharField(blank=True, max_length=200, verbose_name="Source")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("rejected", "Rejected"),
                            ("flagged", "Flagged"),
                            ("unplanned", "Cannot be planned"),
                            ("due", "Due"),
                            ("waiting", "Waiting"),
                            ("in_lot", "In a lot"),
                            ("cleared", "Cleared"),
                        ],
                        default="unplanned",
                        max_length=12,
                        verbose_name="Status",
                    ),
                ),
                ("sort_key", models.CharField(max_length=250)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "lot",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="inspections.material", verbose_name="Bolt lot"
                    ),
                ),
                (
                    "piece",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="bolted_joints", to="inspections.piece", verbose_name="Piece"
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["project", "sort_key"], name="inspections_project_a9dec0_idx")],
                "constraints": [models.UniqueConstraint(fields=("piece", "key"), name="one_bolted_joint")],
            },
        ),
        migrations.CreateModel(
            name="LotVerification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(verbose_name="Date")),
                ("note", models.TextField(blank=True, verbose_name="Note")),
                ("is_void", models.BooleanField(default=False, verbose_name="Void")),
                ("correction_reason", models.TextField(blank=True, verbose_name="Reason")),
                ("client_id", models.UUIDField(blank=True, null=True)),
                ("entered_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("capacity", models.CharField(choices=[("qc", "QC inspector"), ("qa", "QA inspector")], max_length=2, verbose_name="Recorded as")),
                (
                    "method",
                    models.CharField(
                        choices=[
                            ("turn-of-nut", "Turn of nut"),
                            ("calibrated-wrench", "Calibrated wrench"),
                            ("indicator-washers", "Tension indicator washers"),
                            ("twist-off", "Twist-off bolts"),
                        ],
                        max_length=20,
                        verbose_name="Tightening method",
                    ),
                ),
                ("tensions", models.JSONField(verbose_name="Tensions reached (kN)")),
                ("torque", models.PositiveIntegerField(blank=True, null=True, verbose_name="Torque set (N·m)")),
                (
                    "calibrator",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="inspections.equipment",
                        verbose_name="Bolt tension calibrator",
                    ),
                ),
                (
                    "entered_by",
                    models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL),
                ),
                (
                    "inspector",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL, verbose_name="Inspector"
                    ),
                ),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "supersedes",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="superseded_by",
                        to="inspections.lotverification",
                    ),
                ),
                (
                    "wrench",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="inspections.equipment",
                        verbose_name="Torque wrench",
                    ),
                ),
                (
                    "lot",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="inspections.material", verbose_name="Bolt lot"
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("client_id", "project"), name="once_lotverification")],
            },
        ),
        migrations.CreateModel(
            name="NonconformancePhoto",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            ("raised", "Awaiting a proposal"),
                            ("proposed", "Awaiting a decision"),
                            ("in_work", "Being put right"),
                            ("to_verify", "Awaiting verification"),
                            ("closed", "Closed"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        max_length=10,
                    ),
                ),
                ("attachment", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.attachment")),
                (
                    "nonconformance",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="photos", to="inspections.nonconformance"),
                ),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="NonconformanceStep",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("raised", "Nonconformance raised"),
                            ("proposed", "Remedy proposed"),
                            ("decided", "Remedy decided"),
                            ("returned", "Sent back to the contractor"),
                            ("done", "Work reported as done"),
                            ("closed", "Verified and closed"),
                            ("withdrawn", "Withdrawn as raised in error"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "remedy",
                    models.CharField(
                        blank=True,
                        choices=[("repair", "Repair"), ("replace", "Replace"), ("use_as_is", "Use as is")],
                        max_length=10,
                        verbose_name="Remedy",
                    ),
                ),
                ("note", models.TextField(blank=True, verbose_name="Note")),
                ("cause", models.TextField(blank=True, verbose_name="Cause and prevention")),
                ("fingerprint", models.CharField(blank=True, max_length=64)),
                ("at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                (
                    "nonconformance",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="steps", to="inspections.nonconformance"),
                ),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="JointCheck",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(verbose_name="Date")),
                ("note", models.TextField(blank=True, verbose_name="Note")),
                ("is_void", models.BooleanField(default=False, verbose_name="Void")),
                ("correction_reason", models.TextField(blank=True, verbose_name="Reason")),
                ("client_id", models.UUIDField(blank=True, null=True)),
                ("entered_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("capacity", models.CharField(choices=[("qc", "QC inspector"), ("qa", "QA inspector")], max_length=2, verbose_name="Recorded as")),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            (inspections.rules.checklists.Stage["BEFORE_WELDING"], "Before welding"),
                            (inspections.rules.checklists.Stage["DURING_WELDING"], "During welding"),
                            (inspections.rules.checklists.Stage["AFTER_WELDING"], "After welding"),
                            (inspections.rules.checklists.Stage["OTHER"], "Other inspections"),
                            (inspections.rules.checklists.Stage["BEFORE_BOLTING"], "Before bolting"),
                            (inspections.rules.checklists.Stage["DURING_BOLTING"], "During bolting"),
                            (inspections.rules.checklists.Stage["AFTER_BOLTING"], "After bolting"),
                            ("round", "Daily round"),
                        ],
                        max_length=20,
                        verbose_name="Stage",
                    ),
                ),
                ("passed", models.JSONField(default=list, verbose_name="Tasks in order")),
                ("failed", models.JSONField(default=list, verbose_name="Tasks not in order")),
                ("tightening", models.PositiveSmallIntegerField(default=0, verbose_name="Tightening")),
                ("turn", models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="Turn measured (°)")),
                (
                    "entered_by",
                    models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL),
                ),
                (
                    "inspector",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL, verbose_name="Inspector"
                    ),
                ),
                ("joint", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="%(class)ss", to="inspections.boltedjoint")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "supersedes",
                    models.OneToOneField(
                        blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name="superseded_by", to="inspections.jointcheck"
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("client_id", "project"), name="once_jointcheck")],
            },
        ),
        migrations.CreateModel(
            name="MapPin",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("page", models.PositiveIntegerField()),
                ("x", models.FloatField()),
                ("y", models.FloatField()),
                (
                    "joint",
                    models.ForeignKey(null=True, on_delete=django.db.models.deletion.CASCADE, related_name="map_pins", to="inspections.boltedjoint"),
                ),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "carried_from",
                    models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="inspections.revision"),
                ),
                ("revision", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="map_pins", to="inspections.revision")),
                ("weld", models.ForeignKey(null=True, on_delete=django.db.models.deletion.CASCADE, related_name="map_pins", to="inspections.weld")),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("revision", "weld"), name="one_pin_for_a_weld"),
                    models.UniqueConstraint(fields=("revision", "joint"), name="one_pin_for_a_joint"),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("joint__isnull", False), ("weld", None)), models.Q(("joint", None), ("weld__isnull", False)), _connector="OR"
                        ),
                        name="a_pin_has_one_item",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="PlannedPart",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("welds", "Weld"), ("bolt_groups", "Bolts"), ("flange_cuts", "Cut"), ("protected_zones", "Zone")], max_length=20
                    ),
                ),
                ("key", models.CharField(max_length=80)),
                ("ordinal", models.PositiveSmallIntegerField(default=1)),
                ("title", models.JSONField()),
                ("specified", models.JSONField(null=True)),
                ("built_to", models.JSONField()),
                (
                    "connection",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="parts", to="inspections.plannedconnection"),
                ),
                (
                    "joint",
                    models.OneToOneField(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="planned_part", to="inspections.boltedjoint"
                    ),
                ),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "weld",
                    models.OneToOneField(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="planned_part", to="inspections.weld"),
                ),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [models.UniqueConstraint(fields=("connection", "kind", "key", "ordinal"), name="one_planned_part")],
            },
        ),
        migrations.CreateModel(
            name="Tightening",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(verbose_name="Date")),
                ("note", models.TextField(blank=True, verbose_name="Note")),
                ("is_void", models.BooleanField(default=False, verbose_name="Void")),
                ("correction_reason", models.TextField(blank=True, verbose_name="Reason")),
                ("client_id", models.UUIDField(blank=True, null=True)),
                ("entered_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("number", models.PositiveSmallIntegerField(verbose_name="Tightening")),
                (
                    "entered_by",
                    models.ForeignKey(db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL),
                ),
                ("joint", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="%(class)ss", to="inspections.boltedjoint")),
                (
                    "lot",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="inspections.material", verbose_name="Bolt lot"
                    ),
                ),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "supersedes",
                    models.OneToOneField(
                        blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name="superseded_by", to="inspections.tightening"
                    ),
                ),
                (
                    "wrench",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="inspections.equipment",
                        verbose_name="Torque wrench",
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("client_id", "project"), name="once_tightening")],
            },
        ),
        migrations.CreateModel(
            name="AsBuiltCalculation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("measurements", models.JSONField()),
                ("inputs", models.JSONField()),
                ("overrides", models.JSONField()),
                ("stored_result", models.JSONField(null=True)),
                ("problems", models.JSONField()),
                ("assumptions", models.JSONField()),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("revision", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="design_checks.checkrevision")),
                (
                    "nonconformance",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="as_built_calculations", to="inspections.nonconformance"
                    ),
                ),
                (
                    "decision",
                    models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="inspections.nonconformancestep"),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ResultPhoto",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sent_sha256", models.CharField(max_length=64)),
                ("attachment", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.attachment")),
                (
                    "inspection",
                    models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="photos", to="inspections.inspection"),
                ),
                (
                    "joint_check",
                    models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="photos", to="inspections.jointcheck"),
                ),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="AsBuiltMeasurement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("quantity", models.CharField(max_length=20)),
                ("specified", models.FloatField()),
                ("measured", models.FloatField()),
                ("note", models.TextField(blank=True, verbose_name="Note")),
                ("measured_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("measured_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "nonconformance",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="as_built", to="inspections.nonconformance"),
                ),
                ("part", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="inspections.plannedpart")),
            ],
        ),
        migrations.AddField(
            model_name="submittal",
            name="in_force",
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="inspections.revision"),
        ),
        migrations.AddField(
            model_name="submittal",
            name="latest",
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="inspections.revision"),
        ),
    ]
