from django.urls import path

from .views import activity, history

app_name = "review"
urlpatterns = [
    path("history/", history.history, name="history"),
    path("history/<id:pk>/", history.timeline, name="timeline"),
    path("history/<id:pk>/correct/<id:seq>/", history.correct, name="timeline_correct"),
    path("activity/<id:pk>/", activity.activity, name="activity"),
]
