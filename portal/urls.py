from django.urls import include, path

handler400 = "portal.operations.errors.bad_request"

urlpatterns = [
    path("accounts/", include("portal.accounts.urls")),
    path("demo/", include("portal.demo.urls")),
    path("", include("portal.operations.urls")),
    path("", include("diversion.directory.urls")),
    path("", include("diversion.rulebook.urls")),
    path("", include("diversion.onboarding.urls")),
    path("", include("diversion.workflow.urls")),
    path("", include("diversion.notices.urls")),
    path("", include("diversion.board.urls")),
    path("", include("diversion.subscriptions.urls")),
    path("", include("diversion.review.urls")),
    path("", include("diversion.audits.urls")),
    path("", include("notifications.urls")),
]
