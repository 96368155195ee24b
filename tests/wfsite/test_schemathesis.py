"""Requests generated from our own schema, valid and not, against the application in this process.

`FUZZ_EXAMPLES=100 ./run test tests/wfsite/test_schemathesis.py` searches further than CI has time for.
"""

import os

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
def application():
    """As Django's test client does, it keeps the connection that holds the test's transaction."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield WSGIHandler()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def test_no_request_makes_the_server_fail_or_leave_its_schema(owner, application):
    ids, faults, statuses = one_of_everything(owner), {}, set()
    api = schemathesis.openapi.from_dict(schema())
    api.app = application

    def attempt(case):
        # Real ids, or nearly every request would end at a 404.
        case.path_parameters.update({key: ids[key] for key in case.path_parameters if key in ids})
        if isinstance(case.body, dict) and type(case.body.get("version")) is int:
            case.body["version"] = 1
        with transaction.atomic():
            response = case.call(headers={"Authorization": f"Token {owner.token}"})
            transaction.set_rollback(True)
        statuses.add(response.status_code)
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
    assert not faults, "\n\n".join(f"{label}\n{text}" for label, text in faults.items())
    assert statuses >= {200, 201, 204, 400}
