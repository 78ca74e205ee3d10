import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("directory", "0001_initial"),
        ("rulebook", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Diversion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("portal", "Portal"),
                            ("paper", "On paper, entered late"),
                            ("import", "Imported"),
                        ],
                        default="portal",
                        max_length=10,
                    ),
                ),
                ("category", models.CharField(max_length=40)),
                ("category_name", models.CharField(max_length=200)),
                (
                    "service",
                    models.CharField(
                        choices=[
                            ("ed", "Emergency department"),
                            ("ct", "CT"),
                            ("trauma", "Trauma"),
                            ("stroke", "Stroke"),
                            ("stemi", "STEMI"),
                            ("pediatric", "Pediatric"),
                            ("ecpr", "ECPR"),
                            ("facility", "Whole facility"),
                            ("other", "Other"),
                        ],
                        max_length=20,
                    ),
                ),
                ("reason", models.CharField(blank=True, max_length=40)),
                ("reason_name", models.CharField(blank=True, max_length=200)),
                ("description", models.TextField(blank=True)),
                ("answers", models.JSONField(default=dict)),
                ("expected", models.DurationField(null=True)),
                ("planned_start", models.DateTimeField(null=True)),
                ("closes", models.JSONField(default=list)),
                ("revision", models.PositiveIntegerField(default=1)),
                (
                    "origin",
                    models.CharField(
                        choices=[
                            ("hospital", "Hospital"),
                            ("provider", "Ambulance provider"),
                            ("agency", "EMS agency"),
                        ],
                        default="hospital",
                        max_length=10,
                    ),
                ),
                ("requested_by_name", models.CharField(blank=True, max_length=200)),
                ("requested_at", models.DateTimeField()),
                ("token", models.CharField(blank=True, max_length=64)),
                ("slots", models.JSONField(default=list)),
                ("slots_before", models.JSONField(default=list)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("pending", "Waiting for signatures"),
                            ("scheduled", "Scheduled"),
                            ("active", "On diversion"),
                            ("refused", "Refused by policy"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                            ("lapsed", "Lapsed"),
                            ("canceled", "Canceled"),
                            ("ended", "Re-opened"),
                            ("expired", "Re-opened by the clock"),
                            ("removed", "Removed"),
                            ("renewed", "Renewed"),
                        ],
                        default="pending",
                        max_length=10,
                    ),
                ),
                ("live", models.BooleanField(default=False)),
                ("suspended", models.BooleanField(default=False)),
                ("lapses_at", models.DateTimeField(null=True)),
                ("authorized_at", models.DateTimeField(null=True)),
                ("started_at", models.DateTimeField(null=True)),
                ("expires_at", models.DateTimeField(null=True)),
                ("ended_at", models.DateTimeField(null=True)),
                ("ended_by_name", models.CharField(blank=True, max_length=200)),
                ("outcome_note", models.TextField(blank=True)),
                ("posted_at", models.DateTimeField(null=True)),
                ("confirmed_at", models.DateTimeField(null=True)),
                ("wake_at", models.DateTimeField(null=True)),
                (
                    "agency",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="diversions",
                        to="directory.agency",
                    ),
                ),
                (
                    "episode",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="continuations",
                        to="workflow.diversion",
                    ),
                ),
                (
                    "hospital",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="diversions",
                        to="directory.hospital",
                    ),
                ),
                (
                    "policy_version",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="rulebook.policyversion",
                    ),
                ),
                (
                    "provider",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="diversions",
                        to="directory.provider",
                    ),
                ),
                (
                    "renews",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="renewals",
                        to="workflow.diversion",
                    ),
                ),
                (
                    "requested_by",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Duty",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("rule", models.CharField(max_length=40)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("call", "Call"),
                            ("notice", "Written notice"),
                            ("task", "Task"),
                            ("status", "Status entry"),
                            ("signature", "Signature"),
                        ],
                        max_length=10,
                    ),
                ),
                ("title", models.CharField(max_length=200)),
                ("instructions", models.TextField(blank=True)),
                ("clause", models.CharField(blank=True, max_length=200)),
                (
                    "owed_by",
                    models.CharField(
                        choices=[
                            ("hospital", "Hospital"),
                            ("provider", "Ambulance provider"),
                            ("agency", "EMS agency"),
                        ],
                        max_length=10,
                    ),
                ),
                ("owners", models.JSONField(default=list)),
                ("completers", models.JSONField(default=list)),
                ("urgent", models.BooleanField(default=False)),
                ("optional", models.BooleanField(default=False)),
                ("contact", models.CharField(blank=True, max_length=40)),
                ("contact_name", models.CharField(blank=True, max_length=200)),
                ("contact_phone", models.CharField(blank=True, max_length=40)),
                ("confirms", models.CharField(blank=True, max_length=40)),
                ("recipients", models.JSONField(default=list)),
                ("sections", models.JSONField(default=list)),
                ("every", models.DurationField(null=True)),
                ("happened_at", models.DateTimeField(null=True)),
                ("opened_at", models.DateTimeField()),
                ("due_at", models.DateTimeField()),
                ("due_by_default", models.BooleanField(default=False)),
                (
                    "state",
                    models.CharField(
                        choices=[("open", "Open"), ("done", "Done"), ("not_needed", "Not needed")],
                        default="open",
                        max_length=10,
                    ),
                ),
                ("closed_at", models.DateTimeField(null=True)),
                ("closed_by_name", models.CharField(blank=True, max_length=200)),
                ("note", models.TextField(blank=True)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="duties",
                        to="directory.agency",
                    ),
                ),
                (
                    "diversion",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="duties",
                        to="workflow.diversion",
                    ),
                ),
                (
                    "hospital",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="duties",
                        to="directory.hospital",
                    ),
                ),
                (
                    "opened_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Call",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("called_at", models.DateTimeField()),
                ("answered", models.BooleanField()),
                ("reached", models.CharField(blank=True, max_length=200)),
                ("agreed", models.TextField(blank=True)),
                ("caller_name", models.CharField(max_length=200)),
                ("token", models.CharField(blank=True, max_length=64)),
                (
                    "duty",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="calls",
                        to="workflow.duty",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalDiversion",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("portal", "Portal"),
                            ("paper", "On paper, entered late"),
                            ("import", "Imported"),
                        ],
                        default="portal",
                        max_length=10,
                    ),
                ),
                ("category", models.CharField(max_length=40)),
                ("category_name", models.CharField(max_length=200)),
                (
                    "service",
                    models.CharField(
                        choices=[
                            ("ed", "Emergency department"),
                            ("ct", "CT"),
                            ("trauma", "Trauma"),
                            ("stroke", "Stroke"),
                            ("stemi", "STEMI"),
                            ("pediatric", "Pediatric"),
                            ("ecpr", "ECPR"),
                            ("facility", "Whole facility"),
                            ("other", "Other"),
                        ],
                        max_length=20,
                    ),
                ),
                ("reason", models.CharField(blank=True, max_length=40)),
                ("reason_name", models.CharField(blank=True, max_length=200)),
                ("description", models.TextField(blank=True)),
                ("answers", models.JSONField(default=dict)),
                ("expected", models.DurationField(null=True)),
                ("planned_start", models.DateTimeField(null=True)),
                ("closes", models.JSONField(default=list)),
                ("revision", models.PositiveIntegerField(default=1)),
                (
                    "origin",
                    models.CharField(
                        choices=[
                            ("hospital", "Hospital"),
                            ("provider", "Ambulance provider"),
                            ("agency", "EMS agency"),
                        ],
                        default="hospital",
                        max_length=10,
                    ),
                ),
                ("requested_by_name", models.CharField(blank=True, max_length=200)),
                ("requested_at", models.DateTimeField()),
                ("slots", models.JSONField(default=list)),
                ("slots_before", models.JSONField(default=list)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("pending", "Waiting for signatures"),
                            ("scheduled", "Scheduled"),
                            ("active", "On diversion"),
                            ("refused", "Refused by policy"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                            ("lapsed", "Lapsed"),
                            ("canceled", "Canceled"),
                            ("ended", "Re-opened"),
                            ("expired", "Re-opened by the clock"),
                            ("removed", "Removed"),
                            ("renewed", "Renewed"),
                        ],
                        default="pending",
                        max_length=10,
                    ),
                ),
                ("suspended", models.BooleanField(default=False)),
                ("lapses_at", models.DateTimeField(null=True)),
                ("authorized_at", models.DateTimeField(null=True)),
                ("started_at", models.DateTimeField(null=True)),
                ("expires_at", models.DateTimeField(null=True)),
                ("ended_at", models.DateTimeField(null=True)),
                ("ended_by_name", models.CharField(blank=True, max_length=200)),
                ("outcome_note", models.TextField(blank=True)),
                ("posted_at", models.DateTimeField(null=True)),
                ("confirmed_at", models.DateTimeField(null=True)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "agency",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directory.agency",
                    ),
                ),
                (
                    "episode",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="workflow.diversion",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "hospital",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directory.hospital",
                    ),
                ),
                (
                    "policy_version",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="rulebook.policyversion",
                    ),
                ),
                (
                    "provider",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directory.provider",
                    ),
                ),
                (
                    "renews",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="workflow.diversion",
                    ),
                ),
                (
                    "requested_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical diversion",
                "verbose_name_plural": "historical diversions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSignature",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "slot",
                    models.CharField(
                        choices=[
                            ("charge_nurse", "Charge nurse"),
                            ("ed_physician", "ED physician"),
                            ("house_supervisor", "House supervisor"),
                            ("trauma_surgeon", "Trauma surgeon"),
                            ("trauma_director", "Trauma director"),
                            ("specialty_lead", "Specialty lead"),
                            ("administrator", "Administrator"),
                            ("agency", "EMS agency"),
                        ],
                        max_length=20,
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=1)),
                ("name", models.CharField(max_length=200)),
                ("title", models.CharField(blank=True, max_length=200)),
                ("initials", models.CharField(blank=True, max_length=6)),
                ("signed_at", models.DateTimeField()),
                ("verbal", models.BooleanField(default=False)),
                ("recorded_by_name", models.CharField(blank=True, max_length=200)),
                ("countersigned_at", models.DateTimeField(null=True)),
                ("countersigned_by_name", models.CharField(blank=True, max_length=200)),
                ("voided_at", models.DateTimeField(null=True)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "diversion",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="workflow.diversion",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "person",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical signature",
                "verbose_name_plural": "historical signatures",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSuspension",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("category", models.CharField(max_length=40)),
                ("category_name", models.CharField(max_length=200)),
                ("reason", models.TextField()),
                ("ordered_by_name", models.CharField(blank=True, max_length=200)),
                ("started_at", models.DateTimeField()),
                ("until", models.DateTimeField(null=True)),
                ("ended_at", models.DateTimeField(null=True)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "agency",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directory.agency",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical suspension",
                "verbose_name_plural": "historical suspensions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Pause",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("cause", models.CharField(max_length=300)),
                ("started_at", models.DateTimeField()),
                ("ended_at", models.DateTimeField(null=True)),
                (
                    "diversion",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="pauses",
                        to="workflow.diversion",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Signature",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "slot",
                    models.CharField(
                        choices=[
                            ("charge_nurse", "Charge nurse"),
                            ("ed_physician", "ED physician"),
                            ("house_supervisor", "House supervisor"),
                            ("trauma_surgeon", "Trauma surgeon"),
                            ("trauma_director", "Trauma director"),
                            ("specialty_lead", "Specialty lead"),
                            ("administrator", "Administrator"),
                            ("agency", "EMS agency"),
                        ],
                        max_length=20,
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=1)),
                ("name", models.CharField(max_length=200)),
                ("title", models.CharField(blank=True, max_length=200)),
                ("initials", models.CharField(blank=True, max_length=6)),
                ("signed_at", models.DateTimeField()),
                ("verbal", models.BooleanField(default=False)),
                ("recorded_by_name", models.CharField(blank=True, max_length=200)),
                ("countersigned_at", models.DateTimeField(null=True)),
                ("countersigned_by_name", models.CharField(blank=True, max_length=200)),
                ("voided_at", models.DateTimeField(null=True)),
                (
                    "diversion",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="signatures",
                        to="workflow.diversion",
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
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalDuty",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("rule", models.CharField(max_length=40)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("call", "Call"),
                            ("notice", "Written notice"),
                            ("task", "Task"),
                            ("status", "Status entry"),
                            ("signature", "Signature"),
                        ],
                        max_length=10,
                    ),
                ),
                ("title", models.CharField(max_length=200)),
                ("instructions", models.TextField(blank=True)),
                ("clause", models.CharField(blank=True, max_length=200)),
                (
                    "owed_by",
                    models.CharField(
                        choices=[
                            ("hospital", "Hospital"),
                            ("provider", "Ambulance provider"),
                            ("agency", "EMS agency"),
                        ],
                        max_length=10,
                    ),
                ),
                ("owners", models.JSONField(default=list)),
                ("completers", models.JSONField(default=list)),
                ("urgent", models.BooleanField(default=False)),
                ("optional", models.BooleanField(default=False)),
                ("contact", models.CharField(blank=True, max_length=40)),
                ("contact_name", models.CharField(blank=True, max_length=200)),
                ("contact_phone", models.CharField(blank=True, max_length=40)),
                ("confirms", models.CharField(blank=True, max_length=40)),
                ("recipients", models.JSONField(default=list)),
                ("sections", models.JSONField(default=list)),
                ("every", models.DurationField(null=True)),
                ("happened_at", models.DateTimeField(null=True)),
                ("opened_at", models.DateTimeField()),
                ("due_at", models.DateTimeField()),
                ("due_by_default", models.BooleanField(default=False)),
                (
                    "state",
                    models.CharField(
                        choices=[("open", "Open"), ("done", "Done"), ("not_needed", "Not needed")],
                        default="open",
                        max_length=10,
                    ),
                ),
                ("closed_at", models.DateTimeField(null=True)),
                ("closed_by_name", models.CharField(blank=True, max_length=200)),
                ("note", models.TextField(blank=True)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "agency",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directory.agency",
                    ),
                ),
                (
                    "diversion",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="workflow.diversion",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "hospital",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="directory.hospital",
                    ),
                ),
                (
                    "opened_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "signature",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="workflow.signature",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical duty",
                "verbose_name_plural": "historical dutys",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.AddField(
            model_name="duty",
            name="signature",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="workflow.signature",
            ),
        ),
        migrations.CreateModel(
            name="Suspension",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("category", models.CharField(max_length=40)),
                ("category_name", models.CharField(max_length=200)),
                ("reason", models.TextField()),
                ("ordered_by_name", models.CharField(blank=True, max_length=200)),
                ("started_at", models.DateTimeField()),
                ("until", models.DateTimeField(null=True)),
                ("ended_at", models.DateTimeField(null=True)),
                (
                    "agency",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="suspensions",
                        to="directory.agency",
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="diversion",
            index=models.Index(
                condition=models.Q(("live", True)), fields=["agency", "hospital"], name="live_now"
            ),
        ),
        migrations.AddIndex(
            model_name="diversion",
            index=models.Index(
                condition=models.Q(("wake_at__isnull", False)), fields=["wake_at"], name="to_wake"
            ),
        ),
        migrations.AddIndex(
            model_name="diversion",
            index=models.Index(fields=["agency", "-requested_at", "-id"], name="asked_of_agency"),
        ),
        migrations.AddIndex(
            model_name="diversion",
            index=models.Index(
                fields=["hospital", "-requested_at", "-id"], name="asked_of_hospital"
            ),
        ),
        migrations.AddIndex(
            model_name="diversion",
            index=models.Index(
                fields=["agency", "ended_at", "started_at"], name="ended_under_agency"
            ),
        ),
        migrations.AddConstraint(
            model_name="diversion",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "active")),
                fields=("hospital", "category"),
                name="one_running_per_category",
            ),
        ),
        migrations.AddConstraint(
            model_name="diversion",
            constraint=models.UniqueConstraint(
                condition=models.Q(("planned_start", None), ("state", "pending")),
                fields=("hospital", "category"),
                name="one_waiting_per_category",
            ),
        ),
        migrations.AddConstraint(
            model_name="diversion",
            constraint=models.UniqueConstraint(
                condition=models.Q(("token", ""), _negated=True),
                fields=("token",),
                name="token_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="diversion",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(
                        ("ended_at", None),
                        ("live", True),
                        ("state__in", ["pending", "scheduled", "active"]),
                    ),
                    models.Q(
                        ("ended_at__isnull", False),
                        ("live", False),
                        models.Q(("state__in", ["pending", "scheduled", "active"]), _negated=True),
                    ),
                    _connector="OR",
                ),
                name="live_until_ended",
            ),
        ),
        migrations.AddConstraint(
            model_name="diversion",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("state", "active"), _negated=True),
                    models.Q(("authorized_at__isnull", False), ("started_at__isnull", False)),
                    _connector="OR",
                ),
                name="authorized_before_running",
            ),
        ),
        migrations.AddConstraint(
            model_name="diversion",
            constraint=models.CheckConstraint(
                condition=models.Q(("ended_at__gte", models.F("started_at"))),
                name="ends_after_its_start",
            ),
        ),
        migrations.AddConstraint(
            model_name="signature",
            constraint=models.UniqueConstraint(
                condition=models.Q(("voided_at", None)),
                fields=("diversion", "slot"),
                name="slot_signed_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="signature",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("verbal", False),
                    models.Q(
                        (
                            "slot__in",
                            [
                                "trauma_surgeon",
                                "trauma_director",
                                "specialty_lead",
                                "administrator",
                                "agency",
                            ],
                        ),
                        models.Q(("name", ""), _negated=True),
                        models.Q(("title", ""), _negated=True),
                    ),
                    _connector="OR",
                ),
                name="verbal_by_name_and_title",
            ),
        ),
        migrations.AddIndex(
            model_name="duty",
            index=models.Index(
                condition=models.Q(("closed_at", None)),
                fields=["hospital"],
                name="open_at_hospital",
            ),
        ),
        migrations.AddIndex(
            model_name="duty",
            index=models.Index(
                condition=models.Q(("closed_at", None)), fields=["agency"], name="open_under_agency"
            ),
        ),
        migrations.AddConstraint(
            model_name="duty",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("closed_at", None), ("state", "open")),
                    models.Q(
                        models.Q(("state", "open"), _negated=True), ("closed_at__isnull", False)
                    ),
                    _connector="OR",
                ),
                name="open_until_closed",
            ),
        ),
        migrations.AddConstraint(
            model_name="suspension",
            constraint=models.UniqueConstraint(
                condition=models.Q(("ended_at", None), ("until", None)),
                fields=("agency", "category"),
                name="one_order_per_category",
            ),
        ),
    ]
