from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Event",
            fields=[
                ("seq", models.BigIntegerField(primary_key=True, serialize=False)),
                ("kind", models.CharField(max_length=60)),
                ("occurred_at", models.DateTimeField()),
                ("recorded_at", models.DateTimeField()),
                ("actor_id", models.BigIntegerField(null=True)),
                ("actor_name", models.CharField(blank=True, max_length=200)),
                ("agency_id", models.BigIntegerField(null=True)),
                ("hospital_id", models.BigIntegerField(null=True)),
                ("diversion_id", models.BigIntegerField(null=True)),
                ("summary", models.TextField()),
                ("payload", models.TextField()),
                ("previous_digest", models.CharField(blank=True, max_length=64)),
                ("digest", models.CharField(max_length=64)),
            ],
            options={
                "ordering": ["seq"],
                "indexes": [
                    models.Index(fields=["agency_id", "seq"], name="event_by_agency"),
                    models.Index(fields=["hospital_id", "seq"], name="event_by_hospital"),
                    models.Index(fields=["diversion_id", "seq"], name="event_by_diversion"),
                ],
            },
        ),
    ]
