"""Runs programs in Node.js, OCaml and Guile, all in one process. A program that fails has the value None."""

import json
import re
import subprocess

_NODE = """
const vm = require("vm");
JSON.parse(require("fs").readFileSync(0, "utf8")).forEach((text, index) => {
  try {
    const value = vm.runInNewContext(text);
    console.log(`@${index} ${typeof value === "function" ? "<<function>>" : String(value)}`);
  } catch {}
});
"""
# The limits stop a recursion that never reaches its base case.
_GUILE = """
(use-modules (ice-9 eval-string) (system vm vm))
(define (shown value)
  (cond ((procedure? value) "<<function>>") ((boolean? value) (if value "true" "false")) (else value)))
(let next ((index 0) (text (read)))
  (unless (eof-object? text)
    (false-if-exception
     (call-with-stack-overflow-handler 20000
       (lambda () (format #t "@~a ~a~%" index (shown (eval-string text))))
       (lambda () (error "too deep"))))
    (next (+ index 1) (read))))
"""


def in_node(texts):
    return _values(["node", "-e", _NODE], json.dumps(texts), len(texts))


def in_ocaml(texts):
    phrases = [f'Printf.printf "\\n@{index} %d\\n" ({text}\n);;\n' for index, text in enumerate(texts)]
    return _values(["ocaml", "-noinit", "-noprompt", "-w", "-a"], "".join(phrases), len(texts))


def in_guile(texts):
    return _values(
        ["guile", "--no-auto-compile", "-c", _GUILE], "\n".join(map(json.dumps, texts)), len(texts)
    )


def _values(command, given, count):
    run = subprocess.run(command, input=given, capture_output=True, encoding="utf-8", timeout=600, check=True)
    found = dict(re.findall(r"^@(\d+) (.*)", run.stdout, re.MULTILINE))
    return [found.get(str(index)) for index in range(count)]
