"""Building XML in which users' text stays text."""

import re
from xml.etree.ElementTree import Element, SubElement, indent, tostring

DECLARATION = b'<?xml version="1.0" encoding="UTF-8"?>\n'
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")  # A file's name can hold these.


def plain(text: str) -> str:
    return _FORBIDDEN.sub("\ufffd", text)


def element(parent: Element | None, tag: str, text: str | None = None, **attributes: object) -> Element:
    """`class_` is written as `class`."""
    settings = {key.rstrip("_"): plain(str(value)) for key, value in attributes.items()}
    made = Element(tag, settings) if parent is None else SubElement(parent, tag, settings)
    made.text = text and plain(text)
    return made


def serialised(root: Element, short_empty_elements: bool = True) -> bytes:
    indent(root)
    return tostring(root, encoding="unicode", short_empty_elements=short_empty_elements).encode() + b"\n"


def schema_attributes(namespace: str, schema: str) -> dict[str, str]:
    """Of a root element. eScriptorium picks its parser by the schema's location."""
    return {
        "xmlns": namespace,
        "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
        "xsi:schemaLocation": f"{namespace} {schema}",
    }
