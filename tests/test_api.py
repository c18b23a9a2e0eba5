import asyncio

import pytest

import speechspec
from support.captures import conversation, har


def test_every_public_name_is_there():
    assert all(getattr(speechspec, name) for name in speechspec.__all__)


def test_a_result_survives_being_stored(tmp_path):
    (tmp_path / "a.har").write_text(har(conversation(fault="no-turn-start")), encoding="utf-8")
    result = speechspec.validate(tmp_path / "a.har")
    speechspec.write_report(result, tmp_path / "r.json")
    assert (result.exit_status, speechspec.load_report(tmp_path / "r.json")) == (1, result)


def test_a_server_is_checked_from_inside_an_event_loop_too():
    async def check(server):
        return speechspec.check_server(server.url, key=server.key, protocols=["token"], examples=2)

    with speechspec.ReferenceServer() as server:
        assert asyncio.run(check(server)).verdict == "pass"


@pytest.mark.parametrize(
    "call",
    [
        lambda: speechspec.validate("missing.pcap"),
        lambda: speechspec.check_server("ws://127.0.0.1:1", protocols=["usp"]),
        lambda: speechspec.check_client("one string", "token"),
        lambda: speechspec.ReferenceServer(profile="strict"),
        lambda: speechspec.ReferenceServer().script(failures=[{"status": 200}]),
    ],
)
def test_bad_input_raises_the_one_public_error(call):
    with pytest.raises(speechspec.InputError):
        call()
