"""Reading a request. Bodies and queries are pydantic models, so they fail with the same messages as a case file."""

import json
import re
from collections.abc import Mapping
from typing import IO, Annotated, Any

from pydantic import Field, StringConstraints
from rest_framework import parsers
from rest_framework.request import Request

from optimizer.errors import InputError
from optimizer.schema import Model, Strict, parse
from wfsite.limits import MAX_NAME_LENGTH

Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=MAX_NAME_LENGTH)]
Text = Annotated[str, StringConstraints(max_length=10_000)]
Id = Annotated[int, Field(ge=0, lt=2**53)]

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


class JSONParser(parsers.BaseParser):
    media_type = "application/json"

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        try:
            data = json.load(stream)
            require_storable(data)
        except InputError:
            raise
        except (ValueError, RecursionError) as error:
            raise InputError(f"the body is not valid JSON: {error}") from None
        return data


def require_storable(data: Any) -> None:
    if isinstance(data, str) and _UNSTORABLE.search(data):
        raise InputError("a text holds a NUL character or half of a surrogate pair")
    if isinstance(data, list | dict):
        for item in [*data, *data.values()] if isinstance(data, dict) else data:
            require_storable(item)


def body(request: Request, model: type[Model]) -> Model:
    data = request.data
    if hasattr(data, "getlist"):  # a form, or no body at all
        data = {key: data[key] for key in data if key not in request.FILES}
        require_storable(data)
    return parse(model, data)


def query(request: Request, model: type[Model]) -> Model:
    data = request.query_params.dict()
    require_storable(data)
    return parse(model, data)


def given(request_body: Strict, *, nullable: tuple[str, ...] = ()) -> dict[str, Any]:
    """The fields that a request set. A null counts only where it means something."""
    values = {name: getattr(request_body, name) for name in request_body.model_fields_set}
    return {name: value for name, value in values.items() if value is not None or name in nullable}


class DeletedFilter(Strict):
    deleted: bool = Field(False, description="List what was deleted and can be brought back, instead.")


class VersionGuard(Strict):
    version: Id | None = Field(None, description="Refuse with 409 unless it is still at this version.")
