import assert from "node:assert/strict";
import { test } from "node:test";
import { fencesIn } from "./fences";

const CASES: [string, string, number[][]][] = [
  ["plain", "a\n```lanthorn\n1\n2\n```\nb", [[2, 3]]],
  ["with words, and CRLF", "~~~ lanthorn value=1\r\n1\r\n~~~\r\n", [[1, 1]]],
  [
    "in a list and a quotation",
    "- ```lanthorn\n  1\n  ```\n> ```lanthorn\n> 2\n> ```",
    [
      [1, 1],
      [4, 4],
    ],
  ],
  ["not closed", "```lanthorn\n1\n", [[1, 2]]],
  ["only named in prose", "A `lanthorn` fence, or ```lanthorn``` here.", []],
  ["of another language", "```lanthornish\n1\n```\n```text\nlanthorn\n```", []],
  ["shown inside a longer fence", "````markdown\n```lanthorn\n1\n```\n````", []],
];

for (const [name, markdown, lines] of CASES) {
  void test(`a fence: ${name}`, () => {
    assert.deepEqual(
      fencesIn(markdown).map(({ first, last }) => [first, last]),
      lines,
    );
  });
}
