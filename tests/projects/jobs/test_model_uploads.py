"""From an upload to a Building, through the pages. A stand-in reads, in the worker's own process."""

import os
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from acoustics.operations.web import LARGEST_REQUEST
from acoustics.projects.building.from_model.current import current_model, save_answers
from acoustics.projects.ifc.building import Building, ModelError, ModelProblem
from acoustics.projects.ifc.limits import MAX_MODEL_BYTES
from acoustics.projects.ifc.process import caller
from acoustics.projects.jobs import model_reading
from acoustics.projects.models import ModelImport, ModelUpload, Project
from acoustics.projects.screens.model import upload as upload_page
from tests.building_blocks import stored_project
from tests.reports.issuing.steps import body, signed_in, stored_files, words, work


class Office:
    """One user's pages of one project."""

    def __init__(self, project):
        self.project, self.client = project, signed_in(project.owner)
        self.address = reverse("projects:model", args=[project.pk])
        self.meanwhile = None

    def read(self, path, progress):
        meanwhile, self.meanwhile = self.meanwhile, None
        progress(0.4, "Finding the rooms")
        if meanwhile:
            meanwhile()
        return Building(
            source=path.read_text(), problems=[ModelProblem(kind="room", message="<b>1</b> is flat.")]
        )

    def send(self, content, name=None):
        file = SimpleUploadedFile(name or f"{content}.ifc", content.encode())
        return self.client.post(self.address, {"file": file})

    def have_read(self, content):
        assert self.send(content).status_code == 302
        work()
        return ModelUpload.objects.first()

    def mark_imported(self, upload):
        ModelImport.objects.update_or_create(
            project=self.project, defaults={"imported": upload, "imported_at": timezone.now()}
        )

    def press(self, action, upload=None):
        address = reverse(f"projects:model-{action}", args=[(upload or ModelUpload.objects.first()).pk])
        return self.client.post(address, follow=True)

    @property
    def page(self):
        return words(self.client.get(self.address))


@pytest.fixture
def office(user, catalog, monkeypatch):
    made = Office(stored_project(user))
    monkeypatch.setattr(model_reading, "read_within_limits", made.read)
    monkeypatch.setattr(model_reading, "PROGRESS_SECONDS", 0)
    return made


def kept():
    return sorted(path.read_text() for path in stored_files())


def raising(error):
    def fail():
        raise error

    return fail


def test_a_model_is_stored_read_and_given_back(office):
    seen = []
    office.send("A", 'Küche "<i>.ifc')
    assert "Waiting for its turn" in office.page
    assert current_model(office.project) is None
    office.meanwhile = lambda: seen.append(words(office.client.get(f"{office.address}progress/")))
    work()
    assert seen == ["Finding the rooms 40 %"]
    assert current_model(office.project).building.source == "A"

    page = office.client.get(office.address).text
    assert "&lt;b&gt;1&lt;/b&gt; is flat." in page and "<i>" not in page
    assert reverse("projects:model-dwellings", args=[office.project.pk]) in page
    given = office.client.get(reverse("projects:model-file", args=[ModelUpload.objects.get().pk]))
    assert given["Content-Disposition"].startswith("attachment; filename*=utf-8''K%C3%BCche")
    assert body(given) == b"A"


@pytest.mark.any_database
def test_a_file_that_is_empty_or_too_large_is_refused_at_once(office, monkeypatch):
    assert MAX_MODEL_BYTES + 100_000 < LARGEST_REQUEST
    monkeypatch.setattr(upload_page, "MAX_MODEL_BYTES", 3)
    assert "This file is empty" in words(office.send("", "a.ifc"))
    assert "larger than the limit of 250 MB. Ask the architect" in words(office.send("ABCD"))
    assert (ModelUpload.objects.count(), kept()) == (0, [])
    assert office.send("ABC").status_code == 302


def test_one_model_is_read_at_a_time_and_the_same_file_is_noticed(office):
    office.send("A")
    assert "“A.ifc” is being read just now" in words(office.send("B"))
    work()
    assert "same file as “A.ifc”, which has been read already" in words(office.send("A", "copy.ifc"))
    office.mark_imported(ModelUpload.objects.get())
    office.have_read("B")
    assert "To go back to it, discard the revised model" in words(office.send("A"))
    assert kept() == ["A", "B"]


@pytest.mark.any_database
@pytest.mark.parametrize("since", ["upgraded", "damaged"])
def test_the_same_file_is_taken_when_there_is_a_reason(office, since):
    first = office.have_read("A")
    if since == "upgraded":
        ModelUpload.objects.update(version="1.0.0")
    else:
        stored_files()[0].write_text("rot")
        given = office.client.get(reverse("projects:model-file", args=[first.pk]), follow=True)
        assert "The stored file no longer has the SHA-256" in words(given)
    assert office.have_read("A") != first
    assert kept() == ["A"]


def test_a_refused_file_goes_and_the_earlier_model_stays(office):
    office.have_read("A")
    office.meanwhile = raising(ModelError("It has no rooms."))
    refused = office.have_read("B")
    assert "B.ifc Refused It has no rooms." in office.page
    assert "Read it again" not in words(office.press("again"))
    assert (current_model(office.project).building.source, kept()) == ("A", ["A"])
    assert "B.ifc Refused" not in words(office.press("discard", refused))


@pytest.mark.parametrize(
    ("how", "said"),
    [
        ("cancelled while waiting", "Its reading was cancelled"),
        ("cancelled", "Its reading was cancelled"),
        ("interrupted", "The process that was reading it stopped"),
        ("out of time", "It took too long"),
        ("full disk", "The model could not be read: No space left on device"),
    ],
)
def test_a_reading_that_stopped_delivers_nothing_and_can_be_run_again(office, how, said):
    office.send("A")
    if how == "cancelled while waiting":
        office.press("cancel")
    elif how == "interrupted":
        ModelUpload.objects.update(state="running")
    office.meanwhile = {
        "cancelled": lambda: office.press("cancel"),
        "out of time": raising(caller.ReadingStoppedError("It took too long.")),
        "full disk": raising(OSError(28, "No space left on device")),
    }.get(how)
    work()
    assert said in office.page
    assert current_model(office.project) is None
    for _ in range(2):
        office.press("again")
    work()
    assert (ModelUpload.objects.get().attempt, current_model(office.project).building.source) == (2, "A")


@pytest.mark.any_database
def test_a_queue_without_a_worker_says_so(office):
    office.send("A")
    ModelUpload.objects.update(state_since=timezone.now() - timedelta(minutes=1))
    assert "No worker seems to be running" in office.page


def test_only_the_imported_model_and_the_latest_read_are_kept(office):
    office.mark_imported(office.have_read("A"))
    office.have_read("B")
    office.send("C")
    office.press("cancel")
    assert kept() == ["A", "B", "C"]
    office.send("D")
    assert kept() == ["A", "B", "D"]
    work()
    assert kept() == ["A", "D"]

    office.mark_imported(ModelUpload.objects.first())
    office.send("E")
    office.press("cancel")
    assert kept() == ["D", "E"]
    ModelUpload.objects.update(state_since=timezone.now() - timedelta(days=8))
    os.utime(min(stored_files(), key=lambda path: path.read_text()), (0, 0))
    assert "E.ifc" not in office.page
    assert (ModelUpload.objects.get().file_name, kept()) == ("D.ifc", ["D"])


def test_a_revision_can_be_discarded_but_not_the_imported_model(office):
    first = office.have_read("A")
    office.mark_imported(first)
    assert "No answer has changed since" in office.page
    office.have_read("B")
    assert "The room pairs are still those of A.ifc" in office.page
    assert "Preview the changes" in office.page
    save_answers(office.project, current_model(office.project).stamp, smallest_area_m2=7)

    assert "“A.ifc” has been imported, so it is kept" in words(office.press("discard", first))
    assert "The answers have changed since" in words(office.press("discard"))
    current = current_model(office.project)
    assert (current.upload, current.answers.smallest_area_m2, kept()) == (first, 7, ["A"])


def test_a_deleted_project_is_not_read_and_a_purged_one_leaves_nothing(office, user):
    office.mark_imported(office.have_read("A"))
    office.send("B")
    Project.objects.update(deleted_at=timezone.now())
    work()
    assert (ModelUpload.objects.first().state, kept()) == ("cancelled", ["A", "B"])

    Project.objects.all().delete()
    for path in stored_files():
        os.utime(path, (0, 0))
    assert "Import the architect’s model" in Office(stored_project(user)).page
    assert (ModelUpload.objects.count(), kept()) == (0, [])


@pytest.mark.any_database
def test_without_the_libraries_the_page_says_how_to_get_them(office, monkeypatch):
    office.have_read("A")
    monkeypatch.setattr(caller, "has_libraries", lambda: False)
    assert 'pip install ".[ifc]"' in office.page
    assert "Continue to Dwellings" in office.page
    assert "Upload and read" not in office.page
