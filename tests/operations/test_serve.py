import gzip
import os
import re
import signal
import socket

import pytest
from filelock import ReadWriteLock, Timeout

from tests.installation import Visitor, wait_until
from tests.operations.tasks import run_in_worker, use_test_tasks


def test_first_start_to_stop(installation):
    server = installation.serve()
    visitor = Visitor(server.url)
    assert server.url.startswith("http://127.0.0.1:")
    assert visitor.get("/accounts/password/").headers["Location"].startswith("/accounts/sign-in/")
    assert visitor.get("/", {"Host": "elsewhere.example"}).status == 400
    assert b"DEBUG" not in visitor.get("/no-such-page").body

    page = visitor.get(server.invitation.removeprefix(server.url))
    assert b'type="password"' in page.body
    stylesheet = re.search(r"/static/css/base\.\w{12}\.css", page.body.decode())[0]
    styles = visitor.get(stylesheet, {"Accept-Encoding": "gzip"})
    assert "immutable" in styles.headers["Cache-Control"]
    assert b"box-sizing" in gzip.decompress(styles.body)
    assert server.stop() == 0

    installation.prepare("ada")
    again = installation.serve()
    assert again.invitation is None
    assert "database" not in again.output
    Visitor(again.url).sign_in("ada")


@pytest.mark.once
def test_the_worker_is_restarted_and_ends_with_the_server(new_installation):
    installation = new_installation("sqlite")
    use_test_tasks(installation)
    server = installation.serve()
    first = run_in_worker(installation)
    assert first != server.popen.pid

    os.kill(first, getattr(signal, "SIGKILL", signal.SIGTERM))
    server.wait_for("Restarting it")
    assert run_in_worker(installation) != first

    server.kill()
    wait_until(lambda: not in_use(installation), "the worker has ended")


def in_use(installation):
    try:
        with ReadWriteLock(installation.data / "locks" / "use").write_lock(blocking=False):
            return False
    except Timeout:
        return True


@pytest.mark.once
def test_a_taken_port_is_explained(new_installation):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        message = new_installation("sqlite").run("serve", f"--port={port}", fails=True).stderr
    assert f"Port {port} is taken" in message


@pytest.mark.once
def test_it_will_not_face_the_network_without_a_public_address(new_installation):
    refused = new_installation("sqlite").run("serve", fails=True, FLANKWISE_HOST="0.0.0.0")
    assert "FLANKWISE_URL must give the address" in refused.stderr
