"""Line editing on a terminal: several lines, history, completion and highlighting."""

import contextlib
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.history import FileHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.key_binding.bindings.named_commands import get_by_name
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout.processors import TabsProcessor
from prompt_toolkit.lexers import PygmentsLexer
from prompt_toolkit.styles import Style
from pygments.token import Generic, Text, _TokenType

from lanthorn.cli.repl.entries import TAKE_A_STRATEGY, Reader, is_one_entry, split_command
from lanthorn.cli.repl.session import Session
from lanthorn.cli.repl.splitting import split_entries
from lanthorn.syntax.builtins import BUILTINS
from lanthorn.syntax.highlight import LanthornLexer
from lanthorn.syntax.lexer import KEYWORDS, continues_name, is_name, lex
from lanthorn.transform.desugar.strategies import STRATEGIES

# The terminal's own colours suit both a light and a dark one.
_STYLE = Style.from_dict(
    {
        "prompt": "ansigreen",
        "prompt-continuation": "ansigreen",
        "pygments.keyword": "ansimagenta",
        "pygments.keyword.constant": "ansicyan",
        "pygments.literal.number": "ansicyan",
        "pygments.name.builtin": "ansiyellow",
        "pygments.name.variable": "bold",
        "pygments.generic.strong": "bold",
        "pygments.error": "ansired",
    }
)


def entries(session: Session) -> Iterator[str]:
    prompt: PromptSession[str] = PromptSession(
        "λ> ",
        multiline=True,
        prompt_continuation=".. ",
        key_bindings=_key_bindings(session),
        history=_History(),
        completer=_Completer(session),
        complete_while_typing=False,
        lexer=PygmentsLexer(_EntryLexer),
        input_processors=[TabsProcessor(char1=" ", char2=" ")],
        style=_STYLE,
        include_default_pygments_style=False,
    )
    while True:
        try:
            text = prompt.prompt()
        except KeyboardInterrupt:
            continue
        except EOFError:
            return
        yield from _split(text, session)


def _split(text: str, session: Session) -> Iterable[str]:
    """What was pasted may hold several entries."""
    if is_one_entry(text):
        return [text]
    lines = iter([f"{line}\n" for line in text.split("\n")])
    entries = split_entries(lambda patiently: next(lines, ""), lambda: session.definitions.groups)
    return (entry.removesuffix("\n") for entry in entries)


def _is_finished(text: str, session: Session) -> bool:
    *_, last = _split(text, session)
    reader = Reader(session.definitions.groups)
    # Only the last line counts, as what was pasted or edited may seem to end earlier.
    return [reader.ends_with(line) for line in last.lstrip().split("\n")][-1]


def _key_bindings(session: Session) -> KeyBindings:
    keys = KeyBindings()

    @keys.add("enter")
    def enter(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        if buffer.complete_state and buffer.complete_state.current_completion:
            buffer.complete_state = None
            return
        is_pasting = bool(_keys_waiting(event) & {Keys.Enter, Keys.ControlJ})
        if not is_pasting and _is_finished(buffer.text, session):
            buffer.validate_and_handle()
        else:
            buffer.newline()

    @keys.add("tab")
    def tab(event: KeyPressEvent) -> None:
        if _keys_waiting(event) - {Keys.Tab, Keys.CPRResponse}:
            event.current_buffer.insert_text("\t")
        else:
            get_by_name("menu-complete").call(event)

    @keys.add("escape", "enter")
    def new_line(event: KeyPressEvent) -> None:
        event.current_buffer.newline()

    return keys


def _keys_waiting(event: KeyPressEvent) -> set[Keys | str]:
    """A terminal that does not mark a paste sends it in one rush, which may take several reads."""
    event.key_processor.feed_multiple(event.app.input.read_keys())
    return {press.key for press in event.key_processor.input_queue}


class _EntryLexer(LanthornLexer):
    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, _TokenType, str]]:
        command = split_command(text)
        start = len(text) - len(command.argument)
        yield 0, Generic.Strong, text[:start]
        if command.name == ":load":
            yield start, Text, command.argument
        else:
            for at, kind, word in super().get_tokens_unprocessed(command.argument):
                yield start + at, kind, word


class _Completer(Completer):
    def __init__(self, session: Session) -> None:
        self._session = session
        self._paths = PathCompleter(expanduser=True, file_filter=_may_lead_to_a_program)

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterable[Completion]:
        before = document.text_before_cursor
        command = split_command(before)
        if command.name == before.lstrip() != "":
            return _starting(command.name, self._session.commands)
        if command.name == ":load":
            return self._paths.get_completions(Document(command.argument), complete_event)
        start = len(before)
        while start and continues_name(before[start - 1]):
            start -= 1
        typed = [token.word for token in lex(command.argument)]
        words = {*self._session.definitions.groups, *BUILTINS, *KEYWORDS, *filter(is_name, typed)}
        if before[:start].strip() in TAKE_A_STRATEGY:
            words.update(STRATEGIES)
        return _starting(before[start:], words - {before[start:]})


def _starting(prefix: str, words: Iterable[str]) -> list[Completion]:
    return [Completion(word, -len(prefix)) for word in sorted(words) if word.startswith(prefix)]


def _may_lead_to_a_program(path: str) -> bool:
    return path.endswith(".lanthorn") or os.path.isdir(path)


class _History(FileHistory):
    """Where it cannot be read or written, as in a read-only home, it lasts for this session only."""

    def __init__(self) -> None:
        state = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")
        self._path = Path(state, "lanthorn", "history")
        super().__init__(self._path)

    def load_history_strings(self) -> Iterable[str]:
        with contextlib.suppress(OSError):
            return super().load_history_strings()
        return []

    def store_string(self, string: str) -> None:
        with contextlib.suppress(OSError, UnicodeError):
            self._path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            super().store_string(string)
