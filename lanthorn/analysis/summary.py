"""Which names a piece of code uses and binds, and which bindings of a group have a name.

The answers are cached, so asking again is cheap, also after an edit. Callers need not know how.
"""

from lanthorn.analysis.incremental.summaries import indexes_of, staged_indexes_of, summarize
from lanthorn.syntax.caches import Summary

__all__ = ["Summary", "indexes_of", "staged_indexes_of", "summarize"]
