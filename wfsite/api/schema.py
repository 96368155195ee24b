"""How views and pydantic models become the OpenAPI schema."""

from typing import Any

from drf_spectacular import openapi
from drf_spectacular.contrib.pydantic import PydanticExtension
from drf_spectacular.drainage import error
from drf_spectacular.plumbing import ResolvedComponent
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from wfsite.api.errors import Problem

FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}
NOTHING = {204: None}

_REFERENCE = "#/components/schemas/{model}"


def query_parameters(model: type[BaseModel]) -> list[OpenApiParameter]:
    """For `extend_schema(parameters=…)`, from the model that `query` reads."""
    schema = model.model_json_schema()
    parameters = []
    for name, field in schema["properties"].items():
        # A query says "null" by leaving the key out.
        kinds = [kind for kind in field.pop("anyOf", [{}]) if kind.get("type") != "null"]
        field = {key: value for key, value in field.items() if value is not None and key != "title"}
        parameters.append(
            OpenApiParameter(
                name,
                field | (kinds[0] if len(kinds) == 1 else {"anyOf": kinds}),
                required=name in schema.get("required", ()),
                description=field.get("description", ""),
            )
        )
    return parameters


def _components(*models: type[BaseModel]) -> dict[str, Any]:
    _, schema = models_json_schema([(model, "serialization") for model in models], ref_template=_REFERENCE)
    return schema.get("$defs", {})


def _report_clash(name: str) -> None:
    error(f"two different pydantic models are named {name}; rename one")


class Pydantic(PydanticExtension):
    """Reports two models of one name, which would otherwise pass for each other."""

    priority = 1

    def map_serializer(self, auto_schema: openapi.AutoSchema, direction: str) -> dict[str, Any]:
        components = _components(self.target)
        own = components.pop(self.target.__name__)
        for name, schema in components.items():
            component = ResolvedComponent(name, ResolvedComponent.SCHEMA, schema, object=name)
            known = auto_schema.registry._components.setdefault(component.key, component)
            if known.schema not in (None, schema):
                _report_clash(name)
        return own


class AutoSchema(openapi.AutoSchema):
    def get_operation_id(self) -> str:
        steps = self.path.removeprefix("/api/v1/").strip("/").split("/")
        words = [step for step in steps[:-1] if "{" not in step] + ["item" if "{" in steps[-1] else steps[-1]]
        return "_".join([self.method.lower(), *words]).replace("-", "_").replace(".", "_")

    def _is_list_view(self, serializer: Any = None) -> bool:
        return False  # a list is declared as `list[Model]`, never guessed

    def _get_response_for_code(
        self, serializer: Any, status_code: str, media_types: Any = None, direction: Any = "response"
    ) -> dict[str, Any]:
        is_list = getattr(serializer, "__origin__", None) is list
        response = super()._get_response_for_code(
            serializer.__args__[0] if is_list else serializer, status_code, media_types, direction
        )
        for content in response["content"].values() if is_list else ():
            content["schema"] = {"type": "array", "items": content["schema"]}
        return response

    def _get_response_bodies(self, direction: Any = "response") -> dict[str, Any]:
        responses = super()._get_response_bodies(direction)
        return responses | {"default": self._get_response_for_code(Problem, "default") | {"description": "A refusal."}}


def add_run_kinds(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """Describes each kind of run: `RunKinds` maps it to its options and its result."""
    from wfsite.runs.job import all_jobs

    jobs = all_jobs()
    schemas = result["components"]["schemas"]
    for name, schema in _components(*(model for job in jobs.values() for model in (job.options, job.result))).items():
        if schemas.setdefault(name, schema) != schema:
            _report_clash(name)

    def exactly(**properties: Any) -> dict[str, Any]:
        return {"type": "object", "properties": properties, "required": list(properties)}

    def reference(model: type[BaseModel]) -> dict[str, str]:
        return {"$ref": _REFERENCE.format(model=model.__name__)}

    schemas["RunKinds"] = exactly(
        **{kind: exactly(options=reference(job.options), result=reference(job.result)) for kind, job in jobs.items()}
    )
    schemas["NewRun"] = {
        "oneOf": [
            exactly(kind={"type": "string", "const": kind}, options=reference(job.options)) | {"required": ["kind"]}
            for kind, job in jobs.items()
            if job.on_scenario
        ]
    }
    return result
