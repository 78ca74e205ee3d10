from django.urls import path

from . import views

app_name = "rulebook"
urlpatterns = [
    path("policies/<slug:agency>/", views.policy, name="policy"),
    path("policies/<slug:agency>/versions/", views.versions, name="versions"),
    path("policies/<slug:agency>/versions/<id:pk>/", views.policy, name="version"),
    path("policies/<slug:agency>/versions/<id:pk>/file/", views.source, name="source"),
    path("policies/<slug:agency>/upload/", views.upload, name="upload"),
    path("policies/<slug:agency>/settings/", views.settings, name="settings"),
]
