"""The demonstration projects: each folder of `fixtures/demos` holds a `case.yaml`, and a `README.md` with credits."""

from django.db import transaction

import optimizer
from optimizer.fixture_files import FIXTURES
from wfsite.accounts.models import Team
from wfsite.projects.importing import import_case


@transaction.atomic
def load_demos(team: Team) -> None:
    """Give a team its own copies, once. The folder with the lowest number is loaded last, and so opens first."""
    if not Team.objects.filter(pk=team.pk, has_demos=False).update(has_demos=True):
        return
    for case_file in sorted(FIXTURES.glob("demos/*/case.yaml"), reverse=True):
        import_case(
            team,
            None,
            optimizer.load_case(case_file),
            description=_plain(case_file.with_name("README.md").read_text("utf-8")),
        )


def _plain(markdown: str) -> str:
    paragraphs = (" ".join(part.split()) for part in markdown.split("\n\n") if not part.startswith("#"))
    return "\n\n".join(paragraphs).replace("`", "").replace("*", "").strip()
