from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0007_deferred_pairs"),
    ]

    operations = [
        migrations.AddField(
            model_name="roompair",
            name="qualifier",
            field=models.CharField(blank=True, max_length=60),
        ),
    ]
