"""Requests generated from our own schema, valid and not, against the application in this process.

`FUZZ_EXAMPLES=100 ./run test -s tests/wfsite/test_schemathesis.py` searches further than CI has time for.
"""

import os
from collections import Counter

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance

from tests.wfsite.routes import one_of_everything, schema

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "3"))


@pytest.fixture
def ids(owner):
    return one_of_everything(owner)


@pytest.fixture
def application(ids):
    """Keeps the test's connection open. It follows `ids`, since every request of Django's client undoes that."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield WSGIHandler()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def test_no_request_makes_the_server_fail_or_leave_its_schema(owner, ids, application):
    faults, statuses = {}, Counter()
    api = schemathesis.openapi.from_dict(schema())
    api.app = application

    def attempt(case):
        # Real ids, or nearly every request would end at a 404.
        case.path_parameters.update({key: ids[key] for key in case.path_parameters if key in ids})
        if isinstance(case.body, dict) and type(case.body.get("version")) is int:
            case.body["version"] = 1
        with transaction.atomic():
            # The client for a WSGI application offers to take gzip, but does not unpack it.
            response = case.call(headers={"Authorization": f"Token {owner.token}", "Accept-Encoding": "identity"})
            transaction.set_rollback(True)
        statuses[response.status_code] += 1
        case.validate_response(response, checks=[not_a_server_error, response_schema_conformance])

    for operation in (found.ok() for found in api.get_all_operations()):
        takes_input = operation.body or operation.query
        modes = list(GenerationMode) if takes_input else [GenerationMode.POSITIVE]
        cases = st.one_of(operation.as_strategy(generation_mode=mode) for mode in modes)
        effort = settings(
            max_examples=EXAMPLES if takes_input else 1,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        try:
            effort(given(cases)(attempt))()
        except BaseException as fault:  # Schemathesis's failures are no `Exception`s
            faults[operation.label] = "\n".join([repr(fault), *getattr(fault, "__notes__", ())])[:1500]
    print(f"{statuses.total()} requests, by status: {dict(statuses)}")  # noqa: T201
    assert not faults, "\n\n".join(f"{label}\n{text}" for label, text in faults.items())
    assert statuses.keys() >= {200, 201, 204, 400}
