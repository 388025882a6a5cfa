import pytest


@pytest.fixture
def bench(signed_in_page, settings):
    """Opens a page of workbench.py, signed in."""
    settings.ROOT_URLCONF = "tests.shell.workbench"

    def open_bench(name):
        signed_in_page.goto(f"/workbench/{name}/")
        return signed_in_page

    return open_bench
