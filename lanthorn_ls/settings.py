"""The user's settings, from the section `lanthorn`."""

import logging
import math
from typing import Any, NamedTuple

from lanthorn.printing.fitted_layout import DEFAULT_WIDTH

logger = logging.getLogger(__name__)

SECTION = "lanthorn"


class Settings(NamedTuple):
    capture_hints: bool = True
    parameter_hints: bool = False
    value_hint: bool = True
    preview_lens: bool = True
    run_lens: bool = True
    width: int = DEFAULT_WIDTH
    timeout_seconds: float = 30.0
    memory_megabytes: int = 1024

    def updated(self, given: Any) -> "Settings":
        """With the settings that `given` holds, nested or dotted, with or without the section around them."""
        values = _flattened(given)
        changes: dict[str, Any] = {}
        for key, field in _FIELDS.items():
            value = values.get(f"{SECTION}.{key}", values.get(key))
            kind = type(self._field_defaults[field])
            if value is None:
                continue
            if isinstance(value, bool) if kind is bool else _is_positive(value):
                changes[field] = math.ceil(value) if kind is int else value
            else:
                wanted = "true or false" if kind is bool else "a positive number"
                logger.warning(
                    "Ignoring the setting %s.%s: it must be %s, not %r", SECTION, key, wanted, value
                )
        return self._replace(**changes)


def holds_ours(given: Any) -> bool:
    """A client may push the settings of any of its servers."""
    return (isinstance(given, dict) and SECTION in given) or any(
        key.removeprefix(f"{SECTION}.") in _FIELDS for key in _flattened(given)
    )


_FIELDS = {
    "inlayHints.captures": "capture_hints",
    "inlayHints.parameterNames": "parameter_hints",
    "inlayHints.value": "value_hint",
    "codeLens.preview": "preview_lens",
    "codeLens.run": "run_lens",
    "format.width": "width",
    "run.timeoutSeconds": "timeout_seconds",
    "run.memoryMegabytes": "memory_megabytes",
}


def _is_positive(value: Any) -> bool:
    return type(value) in (int, float) and 0 < value < 1e9


def _flattened(given: Any) -> dict[str, Any]:
    values = {}
    pending = [("", given)]
    for prefix, value in pending:
        if isinstance(value, dict):
            pending += [(f"{prefix}{key}.", inner) for key, inner in value.items()]
        else:
            values[prefix[:-1]] = value
    return values
