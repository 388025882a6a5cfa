import errno
import os
import shutil
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from reports.press.pages import Printed
from reports.press.store import KEPT_SECONDS, Store

PAGES = Printed([], {}, b"some pages")


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "pages"


@pytest.fixture
def store(folder):
    store = Store(folder, "secret")
    store.put("one", PAGES)
    assert store.get("one") == PAGES
    return store


@pytest.mark.parametrize(
    "damage", [lambda whole: b"", lambda whole: whole[:-5], lambda whole: whole.replace(b"some", b"same")]
)
def test_a_damaged_file_is_a_miss_until_it_is_replaced(damage, store, folder):
    (folder / "one").write_bytes(damage((folder / "one").read_bytes()))
    assert store.get("one") is None
    store.put("one", PAGES)
    assert store.get("one") == PAGES


def test_a_file_counts_only_under_its_own_name_and_in_its_own_installation(store, folder):
    assert Store(folder, "another secret").get("one") is None
    (folder / "one").rename(folder / "two")
    assert store.get("two") is None
    assert os.name == "nt" or not folder.stat().st_mode & 0o077


def test_a_full_disk_leaves_no_half_file(store, folder, monkeypatch):
    def fill(path, content):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill)
    store.put("two", PAGES)
    assert [path.name for path in folder.iterdir()] == ["one"]


def test_nothing_is_added_to_a_disk_that_is_nearly_full(store, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=50_000_000))
    store.put("two", PAGES)
    assert (store.get("one"), store.get("two")) == (PAGES, None)


def test_a_folder_that_cannot_be_written_keeps_nothing(folder):
    folder.write_text("a file in its place")
    store = Store(folder, "secret")
    store.put("one", PAGES)
    store.clear_up()
    assert store.get("one") is None


def test_what_was_used_longest_ago_goes_first(store, folder):
    for name, age in (("one", 300), ("two", 200), ("three", 100), ("old", KEPT_SECONDS + 1)):
        store.put(name, PAGES)
        os.utime(folder / name, (time.time() - age,) * 2)
    store.get("one")
    store.clear_up()
    assert {path.name for path in folder.iterdir()} == {"one", "two", "three"}
    store.clear_up(most_bytes=2 * (folder / "one").stat().st_size)
    assert {path.name for path in folder.iterdir()} == {"one", "three"}


def test_backups_leave_it_out(settings):
    from acoustics.settings import MEDIA_ROOT

    assert settings.PRINTED_PAGES_ROOT.is_relative_to(settings.DATA_DIR)
    assert not settings.PRINTED_PAGES_ROOT.is_relative_to(MEDIA_ROOT)
