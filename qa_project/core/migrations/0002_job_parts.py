import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('core', '0001_initial'),
    ]

    operations = [
        migrations.CreateModel(
            name='PartData',
            fields=[
                ('job', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='data', serialize=False, to='core.job')),
                ('given', models.BinaryField()),
                ('made', models.BinaryField(default=b'')),
            ],
        ),
        migrations.AddField(
            model_name='job',
            name='is_closing',
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name='job',
            name='parent',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.CASCADE, related_name='parts', to='core.job'),
        ),
        migrations.AddField(
            model_name='job',
            name='part_count',
            field=models.PositiveIntegerField(default=0),
        ),
    ]
