import runpy
from ipaddress import ip_network

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.test import override_settings

from qa_project.core.addresses import client_address
from qa_project.installation import PACKAGE_DIR
from tests.projects import PASSWORD

SETTINGS = str(PACKAGE_DIR / "settings.py")


@pytest.mark.parametrize(
    ("proxies", "peer", "forwarded", "client"),
    [
        ([], "127.0.0.1", "192.0.2.7", "127.0.0.1"),
        (["127.0.0.1"], "127.0.0.1", "192.0.2.7", "192.0.2.7"),
        (["127.0.0.1"], "192.0.2.9", "192.0.2.7", "192.0.2.9"),
        (["127.0.0.1"], "127.0.0.1", "192.0.2.1, 192.0.2.7", "192.0.2.7"),
        (["127.0.0.1", "10.0.0.0/8"], "::ffff:127.0.0.1", "192.0.2.1, 2001:db8::7, 10.1.1.1", "2001:db8::7"),
        (["127.0.0.1"], "", "192.0.2.7", "192.0.2.7"),
        (["127.0.0.1"], "127.0.0.1", "192.0.2.7, unknown", "127.0.0.1"),
    ],
)
def test_only_a_declared_proxy_names_the_client(rf, settings, proxies, peer, forwarded, client):
    settings.TRUSTED_PROXIES = [ip_network(proxy) for proxy in proxies]
    assert client_address(rf.get("/", REMOTE_ADDR=peer, HTTP_X_FORWARDED_FOR=forwarded)) == client


@pytest.mark.parametrize(("proxies", "from_elsewhere"), [([], 429), ([ip_network("127.0.0.1")], 302)])
def test_the_lock_out_follows_that_address(team, client, settings, proxies, from_elsewhere):
    def sign_in(password, address):
        sent = {"username": "P-qa", "password": password}
        return client.post("/login/", sent, HTTP_X_FORWARDED_FOR=address).status_code

    settings.TRUSTED_PROXIES, settings.AXES_FAILURE_LIMIT = proxies, 2
    assert [sign_in("guess", "192.0.2.7") for _ in range(2)] == [200, 429]
    assert sign_in(PASSWORD, "192.0.2.8") == from_elsewhere


def test_an_https_installation_passes_the_deployment_checks(monkeypatch):
    monkeypatch.setenv("STEELQA_URL", "https://qa.example.com")
    fresh = runpy.run_path(SETTINGS)
    of_security = ("SECURE_", "SESSION_", "CSRF_", "SILENCED_", "ALLOWED_", "DEBUG")
    assert fresh["SILENCED_SYSTEM_CHECKS"] == ["security.W021"]
    with override_settings(**{name: fresh[name] for name in fresh if name.startswith(of_security)}):
        call_command("check", deploy=True, fail_level="WARNING")


def test_a_proxy_that_is_no_address_is_refused(monkeypatch):
    monkeypatch.setenv("STEELQA_PROXIES", "127.0.0.1, caddy")
    with pytest.raises(ImproperlyConfigured, match=r"STEELQA_PROXIES.*caddy"):
        runpy.run_path(SETTINGS)
