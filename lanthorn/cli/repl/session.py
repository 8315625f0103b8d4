"""Carries out each entry. Whatever goes wrong is reported, and the session goes on."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from lanthorn.analysis.program import Program
from lanthorn.analysis.scopes import Resolution, is_function, stages
from lanthorn.cli.files import FileProblem, read_source
from lanthorn.cli.repl.definitions import Definitions
from lanthorn.cli.repl.entries import Command, Entry, parse_entry, split_command
from lanthorn.cli.repl.functions import function_text
from lanthorn.cli.repl.problems import Refusal, report_failure, require_runnable
from lanthorn.cli.trace_command import print_trace
from lanthorn.cpython import allow_deep_recursion
from lanthorn.diagnostic import LanthornError, counted, shortened
from lanthorn.printing.original_layout import pretty
from lanthorn.runtime.errors import Failed
from lanthorn.runtime.evaluate import evaluate_tree
from lanthorn.runtime.tracing.rows import DEFAULT_STEPS
from lanthorn.runtime.values import FUNCTION, Value, show, show_briefly
from lanthorn.syntax.tree import Expr, Let, Var
from lanthorn.transform.desugar.strategies import desugar
from lanthorn.transform.lift import lift

HELP = """\
EXPRESSION                  print its value
NAME = EXPRESSION           define a name, or define it again; a function may call itself
letrec NAME = … NAME = …    define several at once, as `let` also can
:desugar [STRATEGY] [EXPR]  print it without letrec: passing (the default), minimal or fixpoint
:lift [EXPR]                print it lambda-lifted
:trace [STRATEGY] [EXPR]    evaluate it step by step, desugared if a strategy is named
:load [FILE]                define a file's outer bindings, and print its value
:help                       print this
:quit                       leave, as Ctrl-D does

With no argument, a command takes the last expression or file.
An unfinished entry goes on to the next line, and an empty line ends it.
Tab completes a name, and Ctrl-C stops an evaluation."""


class Session:
    def __init__(self, spells_functions: bool = False) -> None:
        """A script may rely on `<<function>>`, so only a person is shown more."""
        allow_deep_recursion()
        self._spells_functions = spells_functions
        self.definitions = Definitions()
        self.is_over = False
        self.commands: dict[str, Callable[[Command], None]] = {
            ":desugar": lambda command: print(pretty(self._subject(command, "passing"))),
            ":lift": lambda command: print(pretty(lift(self._subject(command)))),
            ":trace": lambda command: print_trace(self._subject(command), DEFAULT_STEPS),
            ":load": lambda command: self._load(command.argument.strip()),
            ":help": lambda command: print(HELP),
            ":quit": self._quit,
        }
        self._entries: list[Entry] = []  # An error may point into any of them.
        self._last_expression: Expr | None = None
        self._last_path = ""

    def enter(self, text: str) -> None:
        command = split_command(text)
        with self._reporting():
            if command.name in self.commands:
                self.commands[command.name](command)
            elif command.name:
                raise Refusal(f"there is no command {shortened(command.name)!r}; :help lists them")
            elif text.strip():
                self._run(self._admit(parse_entry(self._next_name(), text)))

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            try:
                yield
            finally:
                sys.stdout.flush()
        except Failed as failed:
            report_failure(failed, self._entries)
        except (Refusal, FileProblem) as problem:
            problem.show()
        except LanthornError as error:  # From a rewrite, whose tree has no one text.
            Refusal(str(error)).show()
        except MemoryError:
            Refusal("out of memory").show()
        except KeyboardInterrupt:
            print("\ninterrupted", file=sys.stderr)

    def _next_name(self) -> str:
        return f"<input {len(self._entries) + 1}>"

    def _admit(self, entry: Entry) -> Entry:
        self._entries.append(entry)
        require_runnable(entry, self.definitions.groups)
        return entry

    def _run(self, entry: Entry) -> None:
        if entry.has_body:
            self._print_value(entry.program.root)
            return
        definitions, echoes = Definitions(self.definitions), []  # Kept only if every binding succeeds.
        for let in _outer_lets(entry.program.root):
            in_order, together = stages(let)
            for binding in in_order:
                value = FUNCTION if is_function(binding) else _value_of(definitions.around(binding.value))
                definitions.add_value(binding, value)
                echoes.append(self._echo(binding.name, value, definitions))
            definitions.add(together, recursive=True)
            echoes += [self._echo(binding.name, FUNCTION, definitions) for binding in together]
        self.definitions = definitions
        sys.stdout.writelines(echoes)

    def _print_value(self, expression: Expr) -> None:
        self._last_expression = expression
        value = _value_of(self.definitions.around(expression))
        is_spelled = value is FUNCTION and self._spells_functions
        print(function_text(expression, self.definitions) if is_spelled else show(value))

    def _echo(self, name: str, value: Value, definitions: Definitions) -> str:
        is_spelled = value is FUNCTION and self._spells_functions
        return (
            f"{name} = {function_text(Var(name), definitions, name) if is_spelled else show_briefly(value)}\n"
        )

    def _subject(self, command: Command, default_strategy: str = "") -> Expr:
        if command.argument.strip():
            self._last_expression = self._admit(
                Entry(self._next_name(), Program.of(command.argument))
            ).program.root
        if not self._last_expression:
            raise Refusal(f"{command.name} needs an expression")
        root, strategy = self.definitions.around(self._last_expression), command.strategy or default_strategy
        return desugar(root, strategy) if strategy else root

    def _load(self, path: str) -> None:
        self._last_path = path = os.path.expanduser(path.strip("\"'")) or self._last_path
        if path in ("", "-"):
            raise Refusal(":load needs the name of a file")
        root = self._admit(Entry(path, Program.of(read_source(path).text))).program.root
        lets = _outer_lets(root)
        for let in lets:
            in_order, together = stages(let)
            for binding in in_order:
                self.definitions.add([binding])
            self.definitions.add(together, recursive=True)
        print(f"defined {counted(sum([len(let.bindings) for let in lets]), 'name')}", flush=True)
        self._print_value(root)

    def _quit(self, command: Command) -> None:
        self.is_over = True


def _outer_lets(root: Expr) -> list[Let]:
    lets = []
    while isinstance(root, Let):
        lets.append(root)
        root = root.body
    return lets


def _value_of(root: Expr) -> Value:
    return evaluate_tree(root, Resolution(root))
