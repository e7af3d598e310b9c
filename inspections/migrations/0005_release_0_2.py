import django.db.models.deletion
import qa_project.kit.clock
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('core', '0004_release_0_2'),
        ('design_checks', '0002_release_0_2'),
        ('inspections', '0004_storey_order'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name='attachedcheck',
            name='accepted',
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name='attachedcheck',
            name='reopened',
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name='attachedcheck',
            name='rested_on',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='design_checks.checkrevision'),
        ),
        migrations.AddField(
            model_name='change',
            name='is_reopened',
            field=models.BooleanField(default=False, verbose_name='Reopened'),
        ),
        migrations.AddField(
            model_name='checklistrecord',
            name='facts_seen',
            field=models.JSONField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name='inspection',
            name='listed_at',
            field=models.DateTimeField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name='inspection',
            name='tested_from',
            field=models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name='Tested from (mm)'),
        ),
        migrations.AddField(
            model_name='inspection',
            name='tested_length',
            field=models.DecimalField(blank=True, decimal_places=3, max_digits=9, null=True, verbose_name='Length tested (mm)'),
        ),
        migrations.AddField(
            model_name='jointcheck',
            name='facts_seen',
            field=models.JSONField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name='lotverification',
            name='facts_seen',
            field=models.JSONField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name='nonconformancestep',
            name='welds_untouched',
            field=models.BooleanField(default=False, verbose_name='No other weld was touched'),
        ),
        migrations.AddField(
            model_name='proposedresult',
            name='decided_by',
            field=models.ForeignKey(db_index=False, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='releasedpiece',
            name='basis',
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name='repair',
            name='kind',
            field=models.CharField(choices=[('welded', 'Welded'), ('ground', 'Only ground')], default='welded', max_length=6, verbose_name='Kind of repair'),
        ),
        migrations.AddField(
            model_name='repair',
            name='replaces',
            field=models.BooleanField(default=False, verbose_name='Replaces the weld'),
        ),
        migrations.AddField(
            model_name='requirement',
            name='not_by',
            field=models.PositiveBigIntegerField(null=True),
        ),
        migrations.AddField(
            model_name='submittal',
            name='is_reopened',
            field=models.BooleanField(default=False, verbose_name='Reopened'),
        ),
        migrations.AddField(
            model_name='weld',
            name='no_conditions',
            field=models.BooleanField(default=False, verbose_name='None of the conditions applies'),
        ),
        migrations.AddField(
            model_name='weld',
            name='removed_at',
            field=models.DateTimeField(blank=True, null=True),
        ),
        migrations.AlterField(
            model_name='boltedjoint',
            name='method',
            field=models.CharField(blank=True, choices=[('turn-of-nut', 'Turn of nut'), ('calibrated-wrench', 'Calibrated wrench'), ('indicator-washers', 'Tension indicator washers'), ('twist-off', 'Twist-off bolts'), ('combined', 'Combined method'), ('snug-tight', 'Snug tight only')], max_length=20, verbose_name='Tightening method'),
        ),
        migrations.AlterField(
            model_name='declaredtask',
            name='task',
            field=models.CharField(choices=[('material', 'Material type and grade'), ('welder-records', "Welder's qualification and continuity records"), ('wps-available', 'WPS available'), ('consumable-certificates', 'Consumable certificates available'), ('groove-fit-up', 'Groove fit-up: preparation, alignment, root, bevel, surface, tacks, backing'), ('fillet-fit-up', 'Fillet fit-up: alignment, root gap, surface, tacks'), ('welding-equipment', 'Welding equipment checked'), ('wps-followed', 'WPS followed: settings, speed, consumables, gas, temperatures, position'), ('qualified-welder', 'Qualified welder'), ('consumables', 'Consumables: packaging and exposure'), ('weather', 'Weather: wind, temperature, rain'), ('technique', 'Technique: cleaning and profile of each pass'), ('tacks', 'No welding over cracked tacks'), ('cleaned', 'Weld cleaned'), ('stamp', "Welder's stamp legible"), ('size', 'Size, length and place'), ('visual-acceptance', 'Visual acceptance: cracks, fusion, craters, undercut, porosity'), ('reinforcing-fillets', 'Reinforcing fillets, where detailed'), ('arc-strikes', 'No arc strikes'), ('repairs', 'Repair work, if any'), ('prohibited-welds', "No welds added without the engineer's approval"), ('rbs', 'Reduced beam section: contour, finish, tolerances'), ('access-holes', 'Access holes: shape and finish'), ('heavy-access-holes', 'Access holes in heavy shapes: no cracks'), ('backing-and-tabs', 'Finish where backing or tabs were removed'), ('protected-zones', 'Hinge zones and links: no holes or stray attachments'), ('k-area', 'No cracks in the k-area'), ('studs', 'Placing and welding of studs'), ('hollow-fit-up', 'Fit-up of unbacked hollow-section joints'), ('galvanized', 'Galvanized member: no cracks at cut surfaces or the corners of hollow sections'), ('anchor-rods', 'Anchor rods and embedments: diameter, grade, type, length and depth'), ('joint-details', 'Braces, stiffeners, member locations and joint details as drawn'), ('fastener-certificates', 'Fastener certificates available'), ('fastener-markings', 'Fasteners marked as their standard requires'), ('right-bolts', 'Right bolts for the joint'), ('right-procedure', 'Right bolting procedure'), ('plies', 'Plies, faying surfaces and holes'), ('storage', 'Storage of bolts, nuts and washers'), ('verification', 'Pre-installation verification'), ('assemblies-placed', 'Assemblies and washers in place'), ('snug-tight', 'Snug tight before pretensioning'), ('held', 'The other part kept from turning'), ('sequence', 'Tightened from the most rigid part outward'), ('joint-verdict', 'Acceptance of the tightened joint')], max_length=30, verbose_name='Task'),
        ),
        migrations.AlterField(
            model_name='lotverification',
            name='method',
            field=models.CharField(choices=[('turn-of-nut', 'Turn of nut'), ('calibrated-wrench', 'Calibrated wrench'), ('indicator-washers', 'Tension indicator washers'), ('twist-off', 'Twist-off bolts'), ('combined', 'Combined method')], max_length=20, verbose_name='Tightening method'),
        ),
        migrations.CreateModel(
            name='FactChange',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('last_result_id', models.PositiveBigIntegerField()),
                ('before', models.JSONField()),
                ('changed_at', models.DateTimeField(default=qa_project.kit.clock.now)),
                ('project', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.project')),
                ('weld', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='fact_changes', to='inspections.weld')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='LatePiece',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('mark', models.CharField(max_length=60)),
                ('joined_at', models.DateTimeField(default=qa_project.kit.clock.now)),
                ('piece', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='inspections.piece')),
                ('project', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.project')),
                ('release', models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='late_piece', to='inspections.release')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='NewSteel',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('recorded_at', models.DateTimeField(default=qa_project.kit.clock.now)),
                ('material', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='inspections.material')),
                ('piece', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='inspections.piece')),
                ('project', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.project')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='OverturnedFailure',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('finding', models.JSONField()),
                ('reason', models.TextField(verbose_name='Reason')),
                ('corrected_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('material', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='inspections.material')),
                ('project', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.project')),
            ],
            options={
                'abstract': False,
            },
        ),
        migrations.CreateModel(
            name='IdentityQuestion',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('mark_key', models.CharField(blank=True, max_length=120)),
                ('fact', models.CharField(max_length=12)),
                ('weld_id', models.PositiveBigIntegerField(null=True)),
                ('was', models.CharField(blank=True, max_length=60)),
                ('evidence', models.PositiveIntegerField(null=True)),
                ('client_id', models.UUIDField(null=True)),
                ('finding', models.JSONField()),
                ('raised_at', models.DateTimeField(default=qa_project.kit.clock.now)),
                ('closed_at', models.DateTimeField(null=True)),
                ('reason', models.TextField(blank=True, verbose_name='Reason')),
                ('closed_by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('piece', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='inspections.piece')),
                ('project', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.project')),
                ('raised_by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'indexes': [models.Index(condition=models.Q(('closed_at', None)), fields=['project'], name='open_identity_questions')],
            },
        ),
    ]
