from django.urls import path

from . import views

app_name = "subscriptions"

urlpatterns = [
    path("subscriptions/", views.index, name="index"),
    path("subscriptions/<slug:slug>/", views.choose, name="agency"),
    path("organizations/<id:pk>/webhooks/", views.webhooks, name="webhooks"),
    path("webhooks/<id:pk>/test/", views.try_webhook, name="try_webhook"),
    path("webhooks/<id:pk>/remove/", views.remove_webhook, name="remove_webhook"),
]
