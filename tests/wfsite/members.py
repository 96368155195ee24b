"""A user who calls the API in this process."""

from django.core.files.uploadedfile import SimpleUploadedFile
from rest_framework.test import APIClient

from tests.stack import SMALL_CASE, SMALL_FILES, zipped_case
from wfsite.accounts import services
from wfsite.accounts.models import Membership
from wfsite.runs.execution import work_until_idle


class Member:
    """With no name, an anonymous visitor."""

    def __init__(self, name=None, password=None, email=""):
        self.client = APIClient()
        if name:
            self.user = services.create_user(name, password, email)
            self.team = services.own_team(self.user)
            self.token = services.create_token(self.user, "tests")[1]
            self.client.credentials(HTTP_AUTHORIZATION=f"Token {self.token}")

    def joined(self, team, role):
        Membership.objects.create(team=team, user=self.user, role=role)
        return self

    def request(self, method, route, body=None, format="json", **options):
        send = getattr(self.client, method.lower())
        if method == "GET":
            return send(f"/api/v1/{route}", body, **options)
        return send(f"/api/v1/{route}", body, format=format, **options)

    def api(self, method, route, body=None, **options):
        """The JSON of a call that must succeed."""
        response = self.request(method, route, body, **options)
        assert response.status_code < 300, f"{method} {route}: {response.status_code} {response.content[:2000]}"
        return response.json() if response.content else None

    def refused(self, status, method, route, body=None, **options):
        """The message of a call that must fail with this status."""
        response = self.request(method, route, body, **options)
        assert response.status_code == status, f"{method} {route}: {response.status_code} {response.content[:2000]}"
        return response.json()["detail"]

    def send_zip(self, content, **fields):
        form = {"file": SimpleUploadedFile("case.zip", content), **fields}
        return self.request("POST", "projects/import/", form, format="multipart")

    def import_case(self, case=SMALL_CASE, files=SMALL_FILES):
        """The JSON of the new project's scenario."""
        response = self.send_zip(zipped_case(case, files))
        assert response.status_code == 201, response.content
        return self.api("GET", f"scenarios/{response.json()['scenarios'][0]}/")

    def start_run(self, scenario, kind, **options):
        return self.api("POST", f"scenarios/{scenario['id']}/runs/", {"kind": kind, "options": options})

    def run(self, scenario, kind, **options):
        """The JSON of the run, once it has ended."""
        run = self.start_run(scenario, kind, **options)
        work_until_idle()
        return self.api("GET", f"runs/{run['id']}/")

    def move(self, scenario, name, east_m):
        """The response to moving a turbine, from the state in `scenario`."""
        turbine = next(turbine for turbine in scenario["turbines"] if turbine["id"] == name)
        change = {"id": name, "version": turbine["version"], "x": turbine["x"] + east_m, "y": turbine["y"]}
        return self.request("POST", f"scenarios/{scenario['id']}/turbines/", {"update": [change]})
