from django.urls import path

from . import views

app_name = "demo"
urlpatterns = [
    path("", views.start, name="start"),
    path("hospitals/<id:pk>/", views.start, name="hospital"),
    path("become/<id:pk>/", views.become, name="become"),
    path("wall/<id:pk>/", views.wall, name="wall"),
    path("mail/", views.mailbox, name="mail"),
    path("mail/<id:number>/", views.letter, name="letter"),
    path("mail/<id:number>/<id:position>/", views.enclosure, name="enclosure"),
]
