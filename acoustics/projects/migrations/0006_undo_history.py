import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0005_models_and_plans"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="undostep",
            name="kind",
            field=models.CharField(
                choices=[
                    ("applied", "Applied"),
                    ("edit", "Edit"),
                    ("draft", "Draft"),
                    ("deletion", "Deletion"),
                    ("sharing", "Sharing"),
                    ("replacement", "Replacement"),
                ],
                default="applied",
                max_length=12,
            ),
        ),
        migrations.AddField(
            model_name="undostep",
            name="made_on",
            field=models.BigIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="undostep",
            name="project",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="undo_steps",
                to="projects.project",
            ),
        ),
        migrations.AddField(
            model_name="undostep",
            name="typing",
            field=models.CharField(blank=True, max_length=20),
        ),
        migrations.AddField(
            model_name="undostep",
            name="undone",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="undostep",
            name="user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AlterField(
            model_name="undostep",
            name="pair",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="undo_steps",
                to="projects.roompair",
            ),
        ),
    ]
