from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('design_checks', '0001_initial'),
    ]

    operations = [
        migrations.AddField(
            model_name='checkbatch',
            name='reading',
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name='designcheck',
            name='approved_verdict',
            field=models.CharField(blank=True, default='', max_length=12),
        ),
        migrations.AddField(
            model_name='designcheck',
            name='overturned',
            field=models.JSONField(null=True, verbose_name='Finding'),
        ),
        migrations.AddField(
            model_name='designcheck',
            name='rechecked_with',
            field=models.CharField(blank=True, default='', max_length=20),
        ),
    ]
