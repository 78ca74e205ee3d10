from django.urls import path

from .views import activity, history, imports, past_board, reports

app_name = "review"
urlpatterns = [
    path("history/", history.history, name="history"),
    path("history/<id:pk>/", history.timeline, name="timeline"),
    path("history/<id:pk>/correct/<id:seq>/", history.correct, name="timeline_correct"),
    path("reports/", reports.hours, name="reports"),
    path("reports/months/", reports.months, name="months"),
    path("reports/patterns/", reports.patterns, name="patterns"),
    path("reports/timeline/", reports.side_by_side, name="side_by_side"),
    path("reports/early-warning/", reports.early_warning, name="early_warning"),
    path("reports/state/", reports.state, name="state"),
    path("reports/board/", past_board.past_board, name="past_board"),
    path("agencies/<slug:slug>/import-history/", imports.upload, name="import"),
    path("history/imports/<id:pk>/", imports.detail, name="import_detail"),
    path("history/imports/<id:pk>/problems/", imports.problems, name="import_problems"),
    path("activity/<id:pk>/", activity.activity, name="activity"),
]
