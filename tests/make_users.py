"""Prints a batch of new users as JSON. One `windrow adduser` for each test would spend its time importing Django."""

import json
import secrets
import sys
from pathlib import Path

from wfsite.local import administration

data = Path(sys.argv[1])
with administration.connected(data):
    names = [f"user-{secrets.token_hex(3)}" for _ in range(20)]
    users = [
        {"name": name, "token": administration.add_user(name), "link": administration.sign_in_link(name)}
        for name in names
    ]
sys.stdout.write(json.dumps(users))
