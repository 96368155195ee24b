import io
import json
import zipfile

import numpy as np
import pytest

from optimizer import load_case
from optimizer.calculations.evaluate import evaluation_of
from optimizer.fixture_files import FIXTURES
from optimizer.formats.case_archive import read_case_zip
from tests.stack import SMALL_CASE, zipped_case
from wfsite.catalog.models import TurbineType
from wfsite.projects.demos import load_demos
from wfsite.projects.models import Project

HORNS_REV = FIXTURES / "demos/20-horns-rev/case.yaml"
CIRCLE = {
    **SMALL_CASE,
    "crs": None,
    "boundary": {"circle": {"x": 0, "y": 0, "radius": 1300}},
    "layout": {"turbines": [{"x": 1300 * np.cos(n), "y": 1300 * np.sin(n)} for n in range(6)]},
    "losses": {"unavailability": 3, "grid": 2},
}


@pytest.mark.parametrize("case", [HORNS_REV, FIXTURES / "demos/30-gaussian-hill/case.yaml", CIRCLE])
def test_the_route_the_run_and_the_file_give_the_same_result(owner, case):
    expected = evaluation_of(read_case_zip(zipped_case(case))).model_dump(mode="json")
    scenario = owner.import_case(case)
    assert owner.api("GET", f"scenarios/{scenario['id']}/evaluation/") == expected
    assert owner.run(scenario, "evaluate", threads=1)["result"] == expected


def test_an_exported_case_gives_the_same_yield(owner, scenario):
    owner.move(scenario, "T5", 123.456789)
    exported = owner.request("GET", f"scenarios/{scenario['id']}/export/case.zip").content
    served = owner.api("GET", f"scenarios/{scenario['id']}/evaluation/")
    assert evaluation_of(read_case_zip(exported)).aep_mwh == served["aep_mwh"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped_case({**SMALL_CASE, "spacng": 4}), "did you mean `spacing`"),
        (zipped_case(files={}), "wind.csv"),
        (zipped_case({**SMALL_CASE, "layout": {"turbines": [{"id": "T" * 300, "x": 5e5, "y": 62e5}]}}), "longer than"),
        (b"not a zip", "not a zip"),
    ],
    ids=["misspelt key", "missing file", "fault found while storing", "no zip"],
)
def test_a_faulty_case_is_named_and_stores_nothing(owner, content, cause):
    response = owner.send_zip(content)
    assert response.status_code == 400
    assert cause in response.json()["detail"]
    assert not Project.objects.exists()
    assert not TurbineType.objects.exists()


def test_demonstrations_load_once_and_the_lowest_number_opens_first(owner):
    load_demos(owner.team)
    load_demos(owner.team)
    projects = owner.api("GET", "projects/")
    assert [project["name"] for project in projects] == [
        load_case(path).name for path in sorted(FIXTURES.glob("demos/*/case.yaml"))
    ]
    assert "PyWake" in next(project["description"] for project in projects if project["name"] == "Horns Rev 1")


@pytest.fixture
def exported(owner, editor):
    """A project with some of everything, and its zip."""
    scenario = owner.import_case({**SMALL_CASE, "exclusions": [{"circle": {"x": 501_400, "y": 62e5, "radius": 90}}]})
    owner.run(scenario, "evaluate")
    editor.move(scenario, "T1", 50)
    editor.api("POST", f"scenarios/{scenario['id']}/comments/", {"text": "Too near?", "x": 500_250, "y": 6_200_200})
    owner.run(scenario, "optimize", algorithm="random_search", evaluations=20, seed=1)
    owner.api("PATCH", f"scenarios/{scenario['id']}/", {"version": scenario["version"], "locked": True})
    return scenario["project"], owner.request("GET", f"projects/{scenario['project']}/export.zip").content


def contents(member, project_id):
    def picked(rows, *keys):
        return [{key: row[key] for key in keys} for row in rows]

    found = {"zones": picked(member.api("GET", f"projects/{project_id}/zones/"), "role", "geometry_xy", "radius_m")}
    for scenario in member.api("GET", f"projects/{project_id}/scenarios/"):
        route = f"scenarios/{scenario['id']}"
        runs = [member.api("GET", f"runs/{run['id']}/") for run in member.api("GET", f"{route}/runs/")]
        found[scenario["name"]] = (
            (scenario["locked"], bool(scenario["source_run"])),
            member.api("GET", f"{route}/evaluation/"),
            picked(member.api("GET", f"{route}/comments/"), "user", "text", "x", "created"),
            picked(runs, "kind", "stale", "result", "user", "seed"),
        )
    return found


def test_a_whole_project_moves_to_a_team_that_shares_nothing_with_it(owner, outsider, exported):
    original, content = exported
    copy = outsider.send_zip(content).json()
    assert contents(outsider, copy["id"]) == contents(owner, original)

    history = outsider.api("GET", f"projects/{copy['id']}/history/")
    assert [(line["user"], line["summary"]) for line in history[1:]] == [
        (line["user"], line["summary"]) for line in owner.api("GET", f"projects/{original}/history/")
    ]
    first = copy["scenarios"][0]
    outsider.api("PATCH", f"scenarios/{first}/", {"version": 1, "locked": False})
    oldest = [line for line in history if line["restorable"]][-1]
    assert (
        outsider.api("POST", f"scenarios/{first}/revert/", {"change": oldest["number"]})["turbines"][0]["x"] == 500_200
    )


def test_an_altered_export_is_refused_whole(owner, outsider, exported):
    archive = zipfile.ZipFile(io.BytesIO(exported[1]))
    alterations = {
        "later version": lambda manifest: manifest.update(format=2),
        "does not hold": lambda manifest: manifest["data"].update(climate=[]),  # leaves an id of the owner's team
        "outline is damaged": lambda manifest: manifest["zones"][0].__setitem__(1, "00ff"),
        "`aep_mwh` is missing": lambda manifest: manifest["scenarios"][0]["runs"][0]["result"].pop("aep_mwh"),
    }
    for cause, alter in alterations.items():
        manifest = json.loads(archive.read("windrow-project.json"))
        alter(manifest)
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as altered:
            for name in archive.namelist():
                altered.writestr(name, json.dumps(manifest) if name.endswith(".json") else archive.read(name))
        assert cause in outsider.send_zip(buffer.getvalue()).json()["detail"]
    assert outsider.api("GET", "projects/") == []
