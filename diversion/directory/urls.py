from django.urls import include, path

from .views import hospitals, hub, people, providers, shifts, uploads

_people = [
    path("", people.index, name="people"),
    path("invite/", people.invite, name="invite"),
    path("upload/", uploads.staff, name="upload_staff"),
    path("two-step/", people.two_step, name="two_step"),
    path("<id:pk>/", people.detail, name="person"),
    path("<id:pk>/edit/", people.edit, name="edit_person"),
    path("<id:pk>/invite/", people.invite_again, name="invite_again"),
    path("<id:pk>/deactivate/", people.deactivate, name="deactivate"),
    path("<id:pk>/reactivate/", people.reactivate, name="reactivate"),
]

app_name = "directory"
urlpatterns = [
    path("manage/", hub.manage, name="manage"),
    path("manage/hospitals/", hospitals.index, name="hospitals"),
    path("manage/hospitals/add/", hospitals.add, name="add_hospital"),
    path("manage/hospitals/upload/", uploads.hospitals, name="upload_hospitals"),
    path("manage/hospitals/export/", hospitals.export, name="export_hospitals"),
    path("manage/hospitals/<id:pk>/", hospitals.detail, name="hospital"),
    path("manage/hospitals/<id:pk>/edit/", hospitals.edit, name="edit_hospital"),
    path("manage/hospitals/<id:pk>/retire/", hospitals.retire, name="retire_hospital"),
    path("manage/hospitals/<id:pk>/restore/", hospitals.restore, name="restore_hospital"),
    path("manage/providers/", providers.index, name="providers"),
    path("manage/providers/<id:pk>/", providers.edit, name="provider"),
    path("manage/organizations/<id:organization>/people/", include(_people)),
    path("shift/<id:organization>/", shifts.shift, name="shift"),
]
