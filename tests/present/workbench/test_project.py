"""A project's files, and the guards on the forms that write them."""

import shutil

import pytest
import wemrules
from market_stall import write_stall
from support import page_words
from wemrules.runtime.project import Project


@pytest.fixture
def project(tmp_path):
    return Project.start(tmp_path / "project")


def test_an_old_version_cannot_replace_or_remove_newer_work(project):
    first = project.write("notes", "a.yaml", "one")
    second = project.write("notes", "a.yaml", "two", first)
    for stale in ("", first):
        with pytest.raises(wemrules.WemrulesError, match="left as it is"):
            project.write("notes", "a.yaml", "three", stale)
        with pytest.raises(wemrules.WemrulesError, match="left as it is"):
            project.remove("notes", "a.yaml", stale)
    assert project.read("notes", "a.yaml") == ("two", second)
    with pytest.raises(wemrules.WemrulesError, match="already has a.yaml"):
        project.write("notes", "A.yaml", "other")
    project.remove("notes", "a.yaml", second)
    assert project.read("notes", "a.yaml") == ("", "")


@pytest.mark.parametrize(
    "name", ["", "..", "../a", "/a", "a\\b", ".a", "a.", "a\0", "a\n", "NUL.csv", "a" * 200]
)
def test_a_name_is_never_a_path(project, name):
    with pytest.raises(wemrules.WemrulesError, match="name"):
        project.write("notes", name, "text")
    assert [path for path in project.folder.parent.rglob("*") if path.is_file()] == []


def test_links_are_not_followed(project, tmp_path):
    (outside := tmp_path / "outside").mkdir()
    (project.folder / "notes" / "a").symlink_to(outside / "a")
    (project.folder / "drafts").rmdir()
    (project.folder / "drafts").symlink_to(outside)
    for kind in ("notes", "drafts"):
        with pytest.raises(wemrules.WemrulesError, match="through a link"):
            project.write(kind, "a", "text")
    assert list(outside.iterdir()) == []


def test_a_failed_write_leaves_the_old_file(project, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    version = project.write("notes", "a", "old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(wemrules.WemrulesError, match="No space"):
        project.write("notes", "a", "new", version)
    assert [path.read_text() for path in (project.folder / "notes").iterdir()] == ["old"]


@pytest.fixture
def client(project_client, tmp_path, monkeypatch):
    from wemrules.present.pages.routes import ACTIONS

    def save(visit):
        visit.project.write("notes", "a", visit.posted("text"), visit.posted("version"))
        return visit.redirect("/")

    monkeypatch.setitem(ACTIONS, "/save", (save, ()))
    return project_client(wemrules.Rules(write_stall(tmp_path) / "rules"))


def test_only_its_own_pages_can_write(client):
    origin = client.environ_base.pop("HTTP_ORIGIN")
    for headers in (
        {},
        {"Origin": "null"},
        {"Origin": "http://example.test"},
        {"Origin": origin, "Sec-Fetch-Site": "same-site", "Sec-Fetch-Dest": "document"},
    ):
        assert client.post("/save", data={"text": "one"}, headers=headers).status_code == 403
    assert client.get("/save").status_code == 405 and client.project.names("notes") == []
    assert client.post("/save", data={"text": "one"}, headers={"Origin": origin}).status_code == 303
    assert client.post("/save", data={"text": "two"}, headers={"Origin": origin}).status_code == 409
    assert client.project.read("notes", "a")[0] == "one"


def test_pages_follow_the_projects_facts(client, tmp_path):
    assert "there are no facts" in client.get("/audit").text
    shutil.copytree(tmp_path / "facts", client.project.folder / "facts", dirs_exist_ok=True)
    assert "Total $" in page_words(client.get("/audit").text)
    version = client.project.write("facts", "sources.yaml", "[")
    assert client.get("/audit").status_code == 400 and client.get("/rules").status_code == 200
    client.project.remove("facts", "sources.yaml", version)
    assert client.get("/audit").status_code == 200
