from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0003_judged_to_tenths"),
    ]

    operations = [
        migrations.AddField(
            model_name="roompair",
            name="conditions",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="roompair",
            name="impact",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="roompair",
            name="unchecked",
            field=models.TextField(blank=True),
        ),
    ]
