"""Every refusal is JSON with a `detail` that names the cause."""

import logging
from typing import Any

from django.core.exceptions import SuspiciousOperation
from django.db import DataError, InterfaceError, OperationalError
from pydantic import BaseModel, Field
from rest_framework.response import Response

from optimizer.errors import AmbiguousInputError, InputError
from wfsite.errors import ConflictError, TooManyError

logger = logging.getLogger(__name__)


class Problem(BaseModel):
    detail: str = Field(description="The cause, for people.")
    key: str | None = Field(None, description="The option that settles an ambiguous input.")
    choices: list[str] | None = Field(None, description="The values that `key` may take.")


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    from rest_framework.views import exception_handler  # which loads the settings that name this module

    match error:
        case AmbiguousInputError():
            return Response({"detail": str(error), "key": error.key, "choices": error.choices}, 400)
        case InputError() | SuspiciousOperation():
            return Response({"detail": str(error)}, 400)
        case DataError():
            return Response({"detail": f"a value cannot be stored: {str(error).splitlines()[0]}"}, 400)
        case ConflictError():
            return Response({"detail": str(error), "conflicts": error.conflicts}, 409)
        case TooManyError():
            return Response({"detail": str(error)}, 429)
        case OperationalError() | InterfaceError():
            logger.warning("the database did not answer: %s", error)
            return Response({"detail": "the database is not answering; try again"}, 503, headers={"Retry-After": "2"})
    return exception_handler(error, context)
