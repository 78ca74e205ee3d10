import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("directory", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoryImport",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("file_name", models.CharField(max_length=255)),
                ("created_at", models.DateTimeField()),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            ("checking", "Checking the file"),
                            ("previewed", "Waiting for you"),
                            ("confirmed", "Reading the file"),
                            ("writing", "Saving the rows"),
                            ("done", "Imported"),
                            ("failed", "Not imported"),
                        ],
                        max_length=10,
                    ),
                ),
                ("choices", models.JSONField(default=dict)),
                ("findings", models.JSONField(default=dict)),
                ("failure", models.TextField(blank=True)),
                ("rows_done", models.PositiveIntegerField(default=0)),
                ("rows_expected", models.PositiveIntegerField(default=0)),
                ("rows_added", models.PositiveIntegerField(default=0)),
                ("heartbeat_at", models.DateTimeField(null=True)),
                ("hides_after", models.BigIntegerField(null=True)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="directory.agency",
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "upload",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="directory.upload",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("hides_after__isnull", False)),
                        fields=("agency",),
                        name="one_import_at_a_time",
                    )
                ],
            },
        ),
    ]
