"""How much each kind of run may take."""

from lanthorn_ls.evaluation.job import Job, Task
from lanthorn_ls.settings import Settings

MOST_LIVE_CHARACTERS = 1_000_000  # A longer text would spend the budget on being compiled.
MOST_QUICK_CHARACTERS = 20_000  # About 500 lines. A longer text is run only once typing pauses.
_LIVE_SECONDS = 2
_LIVE_MEGABYTES = 512
_NAMES_SECONDS = 10  # That run stops itself far sooner, by counting.
_ASKED_SECONDS = 10


def live_budget(settings: Settings) -> Job:
    """For a run that nobody asked for."""
    return Job(_LIVE_SECONDS, min(_LIVE_MEGABYTES, settings.memory_megabytes), in_background=True)


def names_budget(settings: Settings) -> Job:
    return live_budget(settings)._replace(seconds=_NAMES_SECONDS, task="names")


def asked_budget(settings: Settings, task: Task, details: object) -> Job:
    """For an answer that the user waits for. Such a task stops in time to say how far it got."""
    seconds = min(_ASKED_SECONDS, settings.timeout_seconds)
    return Job(seconds, settings.memory_megabytes, task=task, details=details)
