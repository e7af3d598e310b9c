import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('core', '0003_unread_notices'),
    ]

    operations = [
        migrations.AddField(
            model_name='auditentry',
            name='seal',
            field=models.CharField(blank=True, default='', max_length=64),
        ),
        migrations.AddField(
            model_name='membership',
            name='was_contractor',
            field=models.BooleanField(default=False, verbose_name="Gave up the contractor's role themselves"),
        ),
        # Stored projects get 1, so that `upgrade_steps` runs for them.
        migrations.AddField(
            model_name='project',
            name='data_version',
            field=models.PositiveSmallIntegerField(default=1, editable=False, verbose_name='Data version'),
        ),
        migrations.AlterField(
            model_name='project',
            name='data_version',
            field=models.PositiveSmallIntegerField(default=2, editable=False, verbose_name='Data version'),
        ),
        migrations.AddField(
            model_name='user',
            name='former_names',
            field=models.JSONField(blank=True, editable=False, null=True),
        ),
        migrations.CreateModel(
            name='Seal',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('sequence', models.PositiveBigIntegerField()),
                ('table', models.CharField(blank=True, max_length=100)),
                ('block', models.PositiveBigIntegerField()),
                ('content', models.BinaryField()),
                ('project', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to='core.project')),
            ],
            options={
                'indexes': [models.Index(fields=['project', 'table', 'block', 'sequence'], name='seals_in_order')],
            },
        ),
    ]
