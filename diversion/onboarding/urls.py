from django.urls import include, path

from . import views

_policy = [
    path("", views.hospital_policy, name="hospital_policy"),
    path("signers/", views.signers, name="signers"),
    path("reminders/", views.ladder, name="ladder"),
    path("designees/", views.designee, name="designee"),
    path("designees/<id:person>/drop/", views.drop_designee, name="drop_designee"),
    path("on-call/", views.on_call, name="on_call"),
    path("on-call/<id:person>/end/", views.off_call, name="off_call"),
    path("written/", views.written_policy, name="written_policy"),
    path("written/<id:edition>/", views.policy_document, name="policy_document"),
]

app_name = "onboarding"
urlpatterns = [path("manage/hospitals/<id:pk>/policy/", include(_policy))]
