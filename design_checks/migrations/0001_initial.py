import django.db.models.deletion
import qa_project.kit.clock
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="CheckBatch",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[("inputs", "A list of connections or members"), ("forces", "Frame forces from ETABS or SAP2000")], max_length=10
                    ),
                ),
                ("contents", models.JSONField(default=dict)),
                ("assignment", models.JSONField(default=dict)),
                ("notes", models.JSONField(default=list)),
                ("uploaded_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("file", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.attachment")),
                ("job", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.job")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("uploaded_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name="DesignCheck",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=20)),
                ("title", models.CharField(max_length=200, verbose_name="Title")),
                ("kind", models.CharField(max_length=60)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("in_review", "In review"),
                            ("returned", "Returned for revision"),
                            ("approved", "Approved"),
                            ("superseded", "Superseded"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="draft",
                        max_length=20,
                        verbose_name="Status",
                    ),
                ),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "submitted_by",
                    models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("project", "number"), name="one_design_check")],
            },
        ),
        migrations.CreateModel(
            name="DesignValue",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.CharField(max_length=40)),
                ("key", models.CharField(max_length=120)),
                ("value", models.FloatField(null=True)),
                ("source", models.TextField(verbose_name="Source")),
                ("decided_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("decided_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
            ],
        ),
        migrations.CreateModel(
            name="BatchRow",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("rank", models.PositiveIntegerField(default=0)),
                ("mark", models.CharField(max_length=200)),
                ("place", models.JSONField()),
                ("kind", models.CharField(blank=True, max_length=60)),
                ("inputs", models.JSONField(null=True)),
                (
                    "verdict",
                    models.CharField(
                        blank=True,
                        choices=[("pass", "Check passes"), ("fail", "Check fails"), ("incomplete", "Incomplete: not a pass")],
                        max_length=12,
                    ),
                ),
                ("ratio", models.FloatField(null=True)),
                ("governing", models.JSONField(null=True)),
                ("load_case", models.CharField(blank=True, max_length=200)),
                ("problems", models.JSONField(default=list)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("batch", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="rows", to="design_checks.checkbatch")),
                (
                    "saved_as",
                    models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="design_checks.designcheck"),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["batch", "rank"], name="design_chec_batch_i_5191f9_idx")],
            },
        ),
        migrations.CreateModel(
            name="CheckRevision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sequence", models.PositiveIntegerField(verbose_name="Revision")),
                ("inputs", models.JSONField()),
                ("overrides", models.JSONField(default=dict)),
                ("stored_result", models.JSONField()),
                (
                    "verdict",
                    models.CharField(
                        choices=[("pass", "Check passes"), ("fail", "Check fails"), ("incomplete", "Incomplete: not a pass")],
                        max_length=12,
                        verbose_name="Verdict",
                    ),
                ),
                ("ratio", models.FloatField(null=True, verbose_name="Ratio")),
                ("code", models.CharField(max_length=40)),
                ("method", models.CharField(max_length=10)),
                ("engine_version", models.CharField(max_length=20, verbose_name="Engine version")),
                ("note", models.TextField(blank=True, verbose_name="Note")),
                ("prepared_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("prepared_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "design_check",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="revisions", to="design_checks.designcheck"),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("design_check", "sequence"), name="one_check_revision")],
            },
        ),
        migrations.CreateModel(
            name="CheckReview",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "decision",
                    models.CharField(
                        choices=[("approved", "Approved"), ("returned", "Returned for revision")], max_length=20, verbose_name="Decision"
                    ),
                ),
                ("comment", models.TextField(blank=True, verbose_name="Comment")),
                ("objections", models.JSONField(default=list)),
                ("override_reason", models.TextField(blank=True, verbose_name="Reason for approving despite the objections")),
                ("decided_at", models.DateTimeField(default=qa_project.kit.clock.now)),
                ("decided_by", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL)),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                (
                    "revision",
                    models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name="review", to="design_checks.checkrevision"),
                ),
            ],
        ),
        migrations.CreateModel(
            name="CheckSheet",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("language", models.CharField(max_length=5)),
                ("units", models.CharField(max_length=5)),
                ("file", models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.attachment")),
                ("job", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.job")),
                ("project", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.project")),
                ("revision", models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="sheets", to="design_checks.checkrevision")),
            ],
        ),
        migrations.AddField(
            model_name="designcheck",
            name="in_force",
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="design_checks.checkrevision"),
        ),
        migrations.AddField(
            model_name="designcheck",
            name="latest",
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="design_checks.checkrevision"),
        ),
    ]
