"""The commands and variables of docker-compose.yml, run as processes against a real PostgreSQL."""

import re
import secrets
import shutil
import subprocess
import sysconfig
from urllib.parse import urlsplit

import pytest
import yaml

from scripts.lib.postgresql import find_programs, free_port
from tests.installation import ROOT, Visitor
from tests.operations.tasks import run_in_worker, use_test_tasks

pytestmark = pytest.mark.once

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
PUBLIC_URL = "https://flankwise.example"
FROM_THE_PROXY = {"Host": "flankwise.example", "X-Forwarded-Proto": "https", "Origin": PUBLIC_URL}


def interpolate(text, dotenv):
    """Compose's ${NAME:?message} and ${NAME:-default}."""
    return re.sub(
        r"\$\{(\w+):([?-])([^}]*)\}",
        lambda match: dotenv[match[1]] if match[2] == "?" else dotenv.get(match[1], match[3]),
        text,
    )


def arguments(command):
    program, *rest = command[1:] if command[0] == "CMD" else command
    assert program == "flankwise"
    return rest


def health(service):
    return arguments(SERVICES[service]["healthcheck"]["test"])


@pytest.fixture
def server(new_installation):
    """An installation with the compose file's variables. Only the database's address is changed."""
    installation = new_installation("postgresql")
    database = urlsplit(installation.variables["FLANKWISE_DATABASE_URL"])
    dotenv = {
        "FLANKWISE_URL": PUBLIC_URL,
        "FLANKWISE_SECRET_KEY": secrets.token_hex(32),
        "POSTGRES_PASSWORD": database.password,
    }
    assert SERVICES["web"]["environment"] == SERVICES["worker"]["environment"]
    variables = {name: interpolate(text, dotenv) for name, text in SERVICES["web"]["environment"].items()}
    variables["FLANKWISE_DATABASE_URL"] = variables["FLANKWISE_DATABASE_URL"].replace(
        "@database:5432/flankwise", f"@127.0.0.1:{database.port}{database.path}"
    )
    assert urlsplit(variables["FLANKWISE_DATABASE_URL"]).hostname == "127.0.0.1"
    installation.variables = variables
    installation.command = (shutil.which("flankwise", path=sysconfig.get_path("scripts")),)
    use_test_tasks(installation)
    return installation


def test_two_web_replicas_and_two_workers_start_at_once(server):
    ports = [str(free_port()), str(free_port())]
    assert "No answer" in server.run(*health("web"), fails=True, FLANKWISE_PORT=ports[0]).stderr
    assert "not been migrated" in server.run(*health("worker"), fails=True).stderr

    webs = [server.start(*arguments(SERVICES["web"]["command"]), FLANKWISE_PORT=port) for port in ports]
    workers = [server.start(*arguments(SERVICES["worker"]["command"])) for _ in range(2)]
    assert [web.url for web in webs] == [PUBLIC_URL] * 2
    for worker in workers:
        worker.wait_for("worker is running")
    assert sum(process.output.count("Setting up the database") for process in webs + workers) == 1

    visitors = [Visitor(f"http://127.0.0.1:{port}", FROM_THE_PROXY) for port in ports]
    for web, other_replica in zip(webs, reversed(visitors), strict=True):
        assert other_replica.get(web.invitation.removeprefix(PUBLIC_URL)).status == 200
    for port in ports:
        assert server.run(*health("web"), FLANKWISE_PORT=port).stdout == "ok\n"
    assert server.run(*health("worker")).stdout == "ok\n"
    assert run_in_worker(server) in [worker.popen.pid for worker in workers]

    server.prepare("ada")
    visitors[0].sign_in("ada")
    visitors[1].cookies = visitors[0].cookies
    assert visitors[1].get("/accounts/password/").status == 200

    for process in webs + workers:
        assert process.stop() == 0
        assert "Traceback" not in process.output


def test_behind_an_https_proxy(server):
    port = str(free_port())
    server.prepare("ada")
    server.start(*arguments(SERVICES["web"]["command"]), FLANKWISE_PORT=port).wait_for("running at")
    url = f"http://127.0.0.1:{port}"

    plain = Visitor(url, {**FROM_THE_PROXY, "X-Forwarded-Proto": "http"}).get("/catalog/")
    assert (plain.status, plain.headers["Location"]) == (301, f"{PUBLIC_URL}/catalog/")

    # The first address is the client's own claim; the proxy appended the second.
    visitor = Visitor(url, {**FROM_THE_PROXY, "X-Forwarded-For": "192.0.2.1, 192.0.2.7"})
    signed_in = visitor.sign_in("ada")
    assert all("; Secure" in cookie for cookie in signed_in.headers.get_all("Set-Cookie"))
    assert "max-age=31536000" in signed_in.headers["Strict-Transport-Security"]
    assert "script-src 'self';" in signed_in.headers["Content-Security-Policy"]

    visitor.cookies.pop("sessionid")
    visitor.post("/accounts/sign-in/", {"username": "ada", "password": "mistyped"})
    logged = "from axes.models import AccessAttempt; result = AccessAttempt.objects.get().ip_address"
    assert server.python(logged) == "192.0.2.7"


def test_the_deployment_check_passes(server):
    assert "no issues" in server.run("check", "--deploy", "--fail-level=WARNING").stdout


def test_the_database_health_check(postgresql_url):
    _, program, *options = SERVICES["database"]["healthcheck"]["test"]
    port = urlsplit(postgresql_url).port
    assert subprocess.run([find_programs() / program, *options, f"--port={port}"]).returncode == 0


def test_no_secret_has_a_default():
    for service in SERVICES.values():
        for name, text in service["environment"].items():
            if "SECRET" in name or "PASSWORD" in name:
                assert re.fullmatch(r"\$\{\w+:\?[^}]+\}", text), name
