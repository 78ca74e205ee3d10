from django.urls import include, path

from .api import have, reference
from .api.endpoints import routes as api_routes
from .views import advice, boards, keys, wall

app_name = "board"
urlpatterns = [
    path("board/", boards.index, name="index"),
    path("board/<slug:agency>/", boards.agency, name="agency"),
    path("destinations/", advice.destinations, name="advice"),
    path("display/", wall.display, name="display"),
    path("organizations/<id:organization>/displays/", keys.displays, name="displays"),
    path(
        "organizations/<id:organization>/displays/<id:pk>/revoke/",
        keys.revoke_display,
        name="display_revoke",
    ),
    path("organizations/<id:organization>/tokens/", keys.tokens, name="tokens"),
    path(
        "organizations/<id:organization>/tokens/<id:pk>/revoke/",
        keys.revoke_token,
        name="token_revoke",
    ),
    path("api/v1/docs", reference.page, name="api_reference"),
    path("api/v1/", include((api_routes(), "api"))),
    path("feeds/have.xml", have.feed, name="have"),
]
