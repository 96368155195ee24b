"""Reading a request. Bodies and queries are pydantic models, so they fail with the same messages as a case file."""

import json
import math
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
_MAY_BE_UNSTORABLE = re.compile(r"\\u(0000|[dD])")


class JSONParser(parsers.BaseParser):
    media_type = "application/json"

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        try:
            return read_json(stream.read())
        except InputError as error:
            raise InputError(error.cause, place="the request") from None


def read_json(content: bytes) -> Any:
    """JSON that the database can hold."""
    try:
        text = content.decode("utf-8-sig")
        data = json.loads(text, parse_constant=_finite, parse_float=_finite)
        if _MAY_BE_UNSTORABLE.search(text):
            _require_storable(data)
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not usable JSON: {error}") from None
    return data


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError(f"{text:.20} is not a finite number")
    return number


def _require_storable(data: Any) -> None:
    if isinstance(data, str) and _UNSTORABLE.search(data):
        raise InputError("a text holds a NUL character or half of a surrogate pair")
    if isinstance(data, list | dict):
        for item in [*data, *data.values()] if isinstance(data, dict) else data:
            _require_storable(item)


def body(request: Request, model: type[Model]) -> Model:
    data: Any = request.data
    if hasattr(data, "getlist"):  # a form, or no body at all
        data = {key: data[key] for key in data if key not in request.FILES}
        _require_storable(data)
    return parse(model, data)


def query(request: Request, model: type[Model]) -> Model:
    data = request.query_params.dict()
    _require_storable(data)
    return parse(model, data)


def given(request_body: Strict, *, nullable: tuple[str, ...] = ()) -> dict[str, Any]:
    """The fields that a request set. A null counts only where it means something."""
    values = {name: getattr(request_body, name) for name in request_body.model_fields_set}
    return {name: value for name, value in values.items() if value is not None or name in nullable}


class DeletedFilter(Strict):
    deleted: bool = Field(False, description="List what was deleted and can be brought back, instead.")


class VersionGuard(Strict):
    version: Id | None = Field(None, description="Refuse with 409 unless it is still at this version.")
