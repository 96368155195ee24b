"""XML with no entities and no outside references. A plain DOCTYPE is allowed: Openwind writes one."""

import math
import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from optimizer.errors import InputError
from optimizer.formats.limits import MAX_XML_BYTES, check_size
from optimizer.formats.text import decode

_DECLARED_ENCODING = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)")


def parse_xml(data: bytes) -> Element:
    """The root element. Namespaces are dropped from all tags."""
    check_size(len(data), MAX_XML_BYTES, "the XML")
    declared = _DECLARED_ENCODING.match(data[:200])
    # A declaration that can be read as ASCII is wrong to claim UTF-16; editors leave it so when they save again.
    encoding = declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else None
    try:
        root: Element = ElementTree.fromstring(decode(data, encoding)[0].lstrip(), forbid_dtd=False)
    except DefusedXmlException:
        raise InputError("the XML declares entities or points at other files, which are never followed") from None
    except ParseError as error:
        raise InputError(f"the XML is damaged ({error})") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def text_in(element: Element, name: str) -> str | None:
    """The first attribute or element of this name, at any depth. An element may keep its text in `value`."""
    for each in element.iter():
        if name in each.attrib or each.tag == name:
            return each.get(name, each.get("value", each.text or "")).strip()
    return None


def number_in(element: Element, name: str, default: float | None = None) -> float:
    text = text_in(element, name)
    if not text and default is not None:
        return default
    try:
        value = float((text or "").replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(
            f"`{name}` is `{text:.40}`, not a number" if text else f"`{name}` is missing", place=element.tag
        )
    return value
