"""An editor's new project, and the calls that bring files into it."""

from django.core.files.uploadedfile import SimpleUploadedFile

from wfsite.runs.execution import work_until_idle


class Desk:
    def __init__(self, member, **project):
        self.member = member
        self.project_id = member.api("POST", "projects/", {"name": "New", **project})["id"]
        self.scenario_id = self.project["scenarios"][0]["id"]

    @property
    def project(self):
        return self.member.api("GET", f"projects/{self.project_id}/")

    @property
    def scenario(self):
        return self.member.api("GET", f"scenarios/{self.scenario_id}/")

    def listed(self, what):
        return self.member.api("GET", f"projects/{self.project_id}/{what}/")

    def upload(self, content, name="file"):
        """`content` may be a dict of several files."""
        named = content if isinstance(content, dict) else {name: content}
        files = [
            SimpleUploadedFile(key, data.encode() if isinstance(data, str) else data) for key, data in named.items()
        ]
        return self.member.api("POST", f"projects/{self.project_id}/uploads/", {"file": files}, format="multipart")[
            "id"
        ]

    def start(self, step, upload, **options):
        return self.member.api("POST", f"uploads/{upload}/{step}/", {"scenario": self.scenario_id, **options})["id"]

    def ended(self, run):
        work_until_idle()
        return self.member.api("GET", f"runs/{run}/")

    def preview(self, upload, **options):
        return self.ended(self.start("preview", upload, **options))["result"]

    def attempt(self, upload, **options):
        return self.ended(self.start("import", upload, **options))

    def add(self, content, name="file", **options):
        run = self.attempt(self.upload(content, name), **options)
        assert run["status"] == "done", run["error"]
        return run["result"]
