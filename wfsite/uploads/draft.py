"""A file on its way in. What has been learnt of it stays here, so that a preview can show it even after a fault."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any

from optimizer.errors import InputError
from optimizer.formats.geo.site import Bounds, Placed, Value
from optimizer.formats.reading import Reading
from optimizer.monitor import Monitor
from wfsite.accounts.models import User
from wfsite.sites.models import Upload
from wfsite.uploads.destination import Destination
from wfsite.uploads.records import UploadFeature, UploadImport, UploadRunOptions, UploadSketch


@dataclass
class Draft:
    upload: Upload
    options: UploadRunOptions
    user: User | None
    monitor: Monitor
    reading: Reading
    site: Destination | None  # None for a file given to a team's catalogue
    warnings: list[str]
    features: list[UploadFeature] = field(default_factory=list)
    sketch: UploadSketch | None = None

    @property
    def destination(self) -> Destination:
        if self.site is None:
            raise InputError(
                f"this is a {self.reading.kind} file; only turbines go in the catalogue. Drop it on a project"
            )
        return self.site

    @property
    def name(self) -> str:
        return self.options.name or PurePosixPath(self.upload.name).stem

    @property
    def source(self) -> dict[str, Any]:
        """What a stored row keeps of where it came from."""
        facts = {"format": self.reading.format, **self.reading.facts}
        return {"upload": self.upload, "facts": facts, "warnings": self.warnings}

    def take(self, placed: Placed[Value]) -> Value:
        self.warnings += placed.warnings
        return placed.value

    def draw(self, bounds: Sequence[float], **content: Any) -> None:
        site_bounds: Bounds | None = self.destination.farm
        self.sketch = UploadSketch(
            bounds=list(bounds), site_bounds=list(site_bounds) if site_bounds else None, **content
        )

    def result(self, summary: str, *ids: int) -> UploadImport:
        return UploadImport(
            kind=self.reading.kind,
            ids=list(ids),
            project=self.upload.project_id,
            scenario=self.options.scenario,
            summary=summary,
            warnings=self.warnings,
        )


# Each kind of file has a function that does all the slow work, writes nothing, and returns the one that stores.
Store = Callable[[], UploadImport]
