"""Where the turbine catalogue and the demonstration projects lie: inside the package in a wheel, else beside it."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
FIXTURES = _PACKAGE / "fixtures" if (_PACKAGE / "fixtures").is_dir() else _PACKAGE.parent / "fixtures"
