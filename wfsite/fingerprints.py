"""Short digests by which a result knows whether its inputs have changed."""

import hashlib
import json
from typing import Any


def fingerprint(data: Any) -> str:
    return hashlib.blake2b(json.dumps(data).encode(), digest_size=8).hexdigest()
