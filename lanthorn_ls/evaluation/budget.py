"""How much each kind of run may take."""

from lanthorn_ls.evaluation.job import Job
from lanthorn_ls.settings import Settings

_LIVE_SECONDS = 2
_LIVE_MEGABYTES = 512


def live_budget(settings: Settings) -> Job:
    """For a run that nobody asked for."""
    return Job(_LIVE_SECONDS, min(_LIVE_MEGABYTES, settings.memory_megabytes), in_background=True)
