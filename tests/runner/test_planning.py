import json

import pytest

import speechspec
from speechref.protocols import PROTOCOLS
from speechspec.scenarios.plan import Plan
from support.commands import run


def test_every_front_end_trims_a_credential_alike(pytester, monkeypatch):
    with speechspec.ReferenceServer() as server:
        padded = f" {server.key}\n"
        monkeypatch.setenv("SPEECHSPEC_KEY", padded)
        assert speechspec.check_server(server.url, key=padded, only=["token/plain"]).verdict == "pass"
        assert run("test", server.url, "--key", padded, "--only", "token/plain").returncode == 0
        done = pytester.runpytest_subprocess(f"--speechspec-url={server.url}", "-k", "token/plain")
        assert done.parseoutcomes()["passed"] == 1


@pytest.mark.parametrize(
    ("only", "protocols"), [(("token/plain",), ["token"]), (("token/plain", "refuses/"), list(PROTOCOLS))]
)
def test_a_pattern_that_starts_with_a_protocol_selects_only_there(only, protocols):
    assert list(filter(Plan(only=only).may_select_in, PROTOCOLS)) == protocols


def test_a_quick_run_generates_less_unless_the_number_is_given():
    def cost(*options):
        arguments = ("--only", "speech-rest/generated", "--seed", "1", "--dry-run", "--format", "json")
        return json.loads(run("test", "http://127.0.0.1:9", *arguments, *options).stdout)["total"]["calls"]

    assert cost("--quick") == cost("--examples", "10") < cost("--quick", "--examples", "25")
