"""YAML 1.2 as plain values. A repeated key is an error, and aliases cannot multiply a small file into a huge value."""

import re
from collections.abc import Callable, Iterator
from typing import Any

import yaml

from optimizer.errors import InputError
from optimizer.formats.limits import MAX_YAML_BYTES, MAX_YAML_VALUES, check_count, check_size

Include = Callable[[str], Any]
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_DEEPEST = 40
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_INTEGER = re.compile(r"[-+]?(0|[1-9][0-9]{0,17})")
_FLOAT = re.compile(r"[-+]?(([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+)")
_LINE_START = re.compile(r"^[ \xa0-]*(\w+[ \xa0]*:[ \xa0]*)?", re.MULTILINE)


def parse_yaml(text: str, include: Include | None = None) -> Any:
    """`include` gives the value of an `!include path`; without it the tag is refused."""
    check_size(len(text), MAX_YAML_BYTES)
    if "\xa0" in text:  # text copied from a web page is laid out with no-break spaces
        text = _LINE_START.sub(lambda start: start[0].replace("\xa0", " "), text)
    try:
        events = iter(yaml.parse(text, _LOADER))
        starts = (event for event in events if isinstance(event, yaml.NodeEvent))
        values = [_Builder(events, include).value(event, 0) for event in starts]
    except yaml.MarkedYAMLError as error:
        place = f"line {error.problem_mark.line + 1}" if error.problem_mark else None
        tabs = "; indent with spaces, not tabs" if re.search(r"^ *\t", text, re.MULTILINE) else ""
        raise InputError(f"this is not valid YAML: {error.problem}{tabs}", place=place) from None
    except (yaml.YAMLError, UnicodeError):
        raise InputError("this is not valid YAML: it holds characters that are not text") from None
    documents = [value for value in values if value is not None]
    if len(documents) > 1:
        raise InputError("the file holds several YAML documents, parted by ---; it may hold only one")
    return next(iter(documents), None)


class _Builder:
    def __init__(self, events: Iterator[Any], include: Include | None) -> None:
        self._events, self._include = events, include
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._count = 0

    def value(self, event: Any, depth: int) -> Any:
        if depth > _DEEPEST:
            raise _fault(event, f"the values are nested more than {_DEEPEST} deep")
        before = self._count
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise _fault(event, f"there is no anchor `{event.anchor}` above this alias")
            value, size = self._anchors[str(event.anchor)]
            self._count += size
            check_count(self._count, MAX_YAML_VALUES, "values, with the aliases written out")
            return value
        self._count += 1
        if event.tag and not re.fullmatch(r"!|tag:yaml.org,2002:(str|int|float|bool|null|seq|map)", event.tag):
            value = self._included(event)
        elif isinstance(event, yaml.ScalarEvent):
            value = event.value if event.style or (event.tag or "").endswith("str") else _plain(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self.value(item, depth + 1) for item in self._members()]
        else:
            value = self._mapping(depth)
        if event.anchor:
            self._anchors[event.anchor] = value, self._count - before
        return value

    def _members(self) -> Iterator[Any]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield event

    def _mapping(self, depth: int) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for key in self._members():
            if not isinstance(key, yaml.ScalarEvent):
                raise _fault(key, "a key must be plain text")
            value = self.value(next(self._events), depth + 1)
            if key.value in own:
                raise _fault(key, f"the key `{key.value}` stands twice")
            parents = value if isinstance(value, list) else [value]
            if key.value == "<<" and all(isinstance(parent, dict) for parent in parents):
                merged = {name: member for parent in reversed(parents) for name, member in parent.items()}
            else:
                own[key.value] = value
        return merged | own

    def _included(self, event: Any) -> Any:
        if event.tag != "!include" or self._include is None or not isinstance(event, yaml.ScalarEvent):
            raise _fault(event, f"the tag `{event.tag}` is not allowed here")
        return self._include(event.value)


def _plain(text: str) -> Any:
    if _FLOAT.fullmatch(text):
        return float(text)
    return int(text) if _INTEGER.fullmatch(text) else _WORDS.get(text.lower(), text)


def _fault(event: Any, cause: str) -> InputError:
    return InputError(cause, place=f"line {event.start_mark.line + 1}")


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True


def _text(dumper: yaml.SafeDumper, text: str) -> yaml.ScalarNode:
    """PyYAML quotes by YAML 1.1, which would leave the name 1e3 to be read back as a number."""
    is_safe = isinstance(_plain(text), str) and text.isprintable()
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, None if is_safe else '"')


_Dumper.add_representer(str, _text)


def write_yaml(value: Any, comments: list[str] | None = None) -> bytes:
    text = yaml.dump(value, Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=118)
    return "".join([*(f"# {comment}\n" for comment in comments or ()), text]).encode()
