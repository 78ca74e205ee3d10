from django.urls import path

from .views import packets, scorecard, visits

app_name = "audits"
urlpatterns = [
    path("reports/compliance/", scorecard.scorecard, name="scorecard"),
    path("reports/compliance/<slug:measure_id>/", scorecard.records, name="records"),
    path("reports/committees/", packets.committees, name="committees"),
    path("visits/", visits.visits, name="visits"),
    path("visits/new/", visits.record, name="record"),
    path("visits/<id:pk>/", visits.visit, name="visit"),
    path("visits/<id:pk>/findings/<id:finding_id>/withdraw/", visits.withdraw, name="withdraw"),
    path("history/<id:pk>/audit/", visits.record_for_diversion, name="audit"),
    path("history/<id:pk>/packet/", packets.packet, name="packet"),
]
