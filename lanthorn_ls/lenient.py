"""Reads what it can of a message. Real editors send capabilities that the specification does not allow."""

import re
from typing import Any, get_args

import attrs
from cattrs import Converter


def readable_part(converter: Converter, given: Any, wanted: Any) -> Any:
    """The JSON less each field that is not of its type, or None if a required one is then missing."""
    if _fits(converter, given, wanted):
        return given
    record = next(filter(attrs.has, get_args(wanted) or [wanted]), None)
    if not record or not isinstance(given, dict):
        return None
    kept = {}
    for field in attrs.fields(record):
        key = re.sub("_(.?)", lambda match: match[1].upper(), field.name)
        if key in given and (part := readable_part(converter, given[key], field.type)) is not None:
            kept[key] = part
    return kept if _fits(converter, kept, wanted) else None


def _fits(converter: Converter, given: Any, wanted: Any) -> bool:
    try:
        converter.structure(given, wanted)
    except Exception:
        return False
    return True
