import runpy

import pytest
from django.core.exceptions import ImproperlyConfigured

pytestmark = pytest.mark.filterwarnings("ignore:.*found in sys.modules")


@pytest.fixture
def read(monkeypatch):
    def read(**environment):
        for name, value in environment.items():
            monkeypatch.setenv(name, value)
        return runpy.run_module("portal.settings.delivery")

    return read


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("EMAIL_URL", "mail.example.org"),
        ("EMAIL_URL", "smtp://portal:hunter2@mail.example.org:port"),
        ("DEFAULT_FROM_EMAIL", "The portal"),
        ("SEND_TIMEOUT", "0"),
        ("SMS_URL", "twilio://AC1:hunter2@+19515550100"),
        ("PAGER_URL", "json://{address}/page"),
        ("WEBHOOK_HOSTS", "*.example.org"),
        ("HEARTBEAT_URL", "monitor.example.org"),
    ],
)
def test_a_wrong_setting_is_named_and_not_quoted(read, name, value):
    with pytest.raises(ImproperlyConfigured, match=f"^{name} must be") as refusal:
        read(**{name: value})
    assert "hunter2" not in str(refusal.value)


def test_the_mail_servers_address_gives_its_port_encryption_and_password(read):
    settings = read(EMAIL_URL="smtp+tls://portal%40example.org:a%2Fb@mail.example.org")
    names = ("HOST", "PORT", "USE_TLS", "HOST_USER", "HOST_PASSWORD")
    expected = ["mail.example.org", 587, True, "portal@example.org", "a/b"]
    assert [settings[f"EMAIL_{name}"] for name in names] == expected


def test_a_webhook_host_means_https_unless_it_says_otherwise(read):
    settings = read(WEBHOOK_HOSTS="CAD.example.org, http://cad.internal:8080/")
    assert settings["WEBHOOK_ORIGINS"] == ["https://cad.example.org", "http://cad.internal:8080"]
