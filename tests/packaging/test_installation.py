"""The committed project, installed by pip into a new environment, away from the checkout."""

import json
import re
import subprocess
import sys

import pytest
import requests

from optimizer.compiled import cache_folder
from tests.stack import PATIENCE_S, ROOT, Stack, User

pytestmark = pytest.mark.packaging


def test_an_installation_from_the_repository_serves_the_page_and_optimises(tmp_path):
    environment = tmp_path / "environment"
    subprocess.run([sys.executable, "-m", "venv", environment], check=True)
    # The pins only choose versions: a dependency that pyproject.toml leaves out is missed here.
    install = ["install", "--quiet", "--no-compile", "--constraint", ROOT / "requirements.txt", f"git+{ROOT.as_uri()}"]
    subprocess.run([environment / "bin/python", "-m", "pip", *install], cwd=tmp_path, check=True)

    windrow = [str(environment / "bin/windrow")]
    kernels = str(cache_folder())  # shared with the checkout: compiling them again would take minutes
    with Stack(tmp_path / "data", windrow, PYTHONPATH="", WINDROW_FRONTEND_DIR="", NUMBA_CACHE_DIR=kernels) as stack:
        page = requests.get(stack.admin_link, timeout=PATIENCE_S)
        script = re.search(r'<script[^>]* src="([^"]+)"', page.text)[1]
        assert "javascript" in requests.get(stack.origin + script, timeout=PATIENCE_S).headers["Content-Type"]

        made = json.loads(stack.windrow("adduser", "engineer", "--json", check=True).stdout)
        user = User(stack.origin, made["name"], made["token"], made["link"])
        projects = user.api("GET", "projects/")
        assert len(projects) >= 3
        assert user.api("GET", "turbine-types/")
        horns_rev = next(project for project in projects if "Horns Rev" in project["name"])
        scenario = user.api("GET", f"projects/{horns_rev['id']}/scenarios/")[0]["id"]
        found = user.result_of(scenario, "optimize", evaluations=3000, seed=1)
        assert found["objective"] > found["initial_objective"]
        assert user.request("GET", f"scenarios/{scenario}/report.pdf").content.startswith(b"%PDF")
