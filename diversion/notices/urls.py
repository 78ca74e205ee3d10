from django.urls import path

from .views import calendar, reading, writing

app_name = "notices"
urlpatterns = [
    path("duties/<id:pk>/notice/", reading.show, name="write"),
    path("duties/<id:pk>/notice/draft/", writing.edit, name="edit"),
    path("duties/<id:pk>/notice/ask/", writing.ask, name="ask"),
    path("duties/<id:pk>/notice/discard/", writing.discard, name="discard"),
    path("duties/<id:pk>/notice/sign/", writing.sign, name="sign"),
    path("duties/<id:pk>/notice/send-again/", writing.send_again, name="send_again"),
    path("duties/<id:pk>/notice/another-way/", writing.another_way, name="another_way"),
    path("notices/", reading.index, name="index"),
    path("notices/<id:pk>/file/", reading.download, name="download"),
    path("calendar/", calendar.manage, name="calendar"),
    path("feeds/deadlines.ics", calendar.feed, name="feed"),
]
