"""Base classes of validated settings and of results, and the translation of their faults into plain messages."""

import difflib
from collections.abc import Mapping
from typing import Any, Self, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core import ErrorDetails

from optimizer.errors import InputError

Model = TypeVar("Model", bound=BaseModel)


class Strict(BaseModel):
    """Something a user writes: immutable, finite, and with no unknown keys."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, populate_by_name=True, serialize_by_alias=True
    )

    @model_validator(mode="before")
    @classmethod
    def _name_the_nearest_key(cls, data: Any) -> Any:
        if isinstance(data, Mapping):
            known = [field.alias or name for name, field in cls.model_fields.items()]
            for key in data:
                if key not in known and key not in cls.model_fields:
                    nearest = difflib.get_close_matches(str(key).lower(), known, n=1, cutoff=0.5)
                    hint = f"did you mean `{nearest[0]}`?" if nearest else f"the keys are {', '.join(known)}"
                    raise ValueError(f"unknown key `{key}`; {hint}")
        return data

    def changed(self, **changes: Any) -> Self:
        """A validated copy with some fields replaced."""
        return parse(type(self), {name: getattr(self, name) for name in self.model_fields_set} | changes)


class Record(BaseModel):
    """Something Windrow reports. Every field is always present in its JSON."""

    model_config = ConfigDict(frozen=True, json_schema_serialization_defaults_required=True)


def parse(model: type[Model], data: Any, *, file: str | None = None) -> Model:
    """Validate `data`, raising an `InputError` that names the key at fault."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        # A union reports each of its branches; our own checks and the deepest branch say the most.
        fault = max(error.errors(), key=lambda fault: (fault["type"] == "value_error", len(fault["loc"])))
        raise InputError(_cause(fault), file=file, place=_place(fault, data)) from None


def _cause(fault: ErrorDetails) -> str:
    if fault["type"] == "missing":
        return f"`{fault['loc'][-1]}` is missing"
    if fault["type"] == "value_error":
        return fault["msg"].removeprefix("Value error, ")
    expectation = "should be a set of keys and values" if fault["type"] == "model_type" else fault["msg"]
    return f"{expectation.removeprefix('Input ')}, not {fault['input']!r:.60}"


def _place(fault: ErrorDetails, data: Any) -> str | None:
    """The path through the user's own data, without the names that pydantic gives to a union's branches."""
    path = ""
    for step in fault["loc"]:
        if isinstance(data, Mapping) and step in data:
            path, data = f"{path}.{step}", data[step]
        elif isinstance(data, list | tuple) and isinstance(step, int) and step < len(data):
            path, data = f"{path}[{step}]", data[step]
    return path.lstrip(".") or None
