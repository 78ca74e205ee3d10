from django.urls import path

from .views import agencies, decisions, downtime, duties, home, hospitals, requests, signing

app_name = "workflow"
urlpatterns = [
    path("", home.home, name="home"),
    path("to-do/", home.to_do, name="todo"),
    path("providers/<id:pk>/now/", home.provider, name="provider"),
    path("agencies/<slug:agency>/now/", agencies.now, name="agency"),
    path("agencies/<slug:agency>/start/", agencies.start, name="start"),
    path("agencies/<slug:agency>/suspend/", agencies.suspend, name="suspend"),
    path("agencies/<slug:agency>/resume/<slug:category>/", agencies.resume, name="resume"),
    path("hospitals/<id:pk>/now/", hospitals.now, name="hospital"),
    path("hospitals/<id:hospital>/request/<slug:category>/", requests.request, name="request"),
    path("hospitals/<id:hospital>/ask/<slug:rule>/", duties.ask, name="ask"),
    path("hospitals/<id:hospital>/downtime/", downtime.sheet, name="downtime"),
    path("hospitals/<id:hospital>/downtime/<slug:category>/", downtime.enter, name="paper"),
    path("diversions/<id:pk>/", signing.diversion, name="diversion"),
    path("diversions/<id:pk>/decline-here/", signing.decline_here, name="decline_here"),
    path("diversions/<id:pk>/change/", requests.amend, name="amend"),
    path("diversions/<id:pk>/renew/", requests.renew, name="renew"),
    path("diversions/<id:pk>/ask/<slug:rule>/", duties.ask_about, name="ask_about"),
    *(
        path(f"diversions/<id:pk>/{each.path}/", decisions.decide, {"decision": each}, name=name)
        for name, each in decisions.DECISIONS.items()
    ),
    path("duties/<id:pk>/", duties.duty, name="duty"),
]
