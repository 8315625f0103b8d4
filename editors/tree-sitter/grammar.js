// Lanthorn, a language by Chris Pressey. After a change, `make tree-sitter-generate` writes src/ anew.

const KEYWORDS = ['let', 'letrec', 'in', 'if', 'then', 'else', 'fun'];

// The generator's own \p{L} lacks Han, Hangul and most letters past U+FFFF, so JavaScript spells the class out.
function spelled(pattern) {
  const escaped = (code) => `\\u{${code.toString(16)}}`;
  const holds = (code) => code <= 0x10ffff && pattern.test(String.fromCodePoint(code));
  let ranges = '';
  for (let code = 0; code <= 0x10ffff; code++) {
    if (holds(code)) {
      const first = code;
      while (holds(code + 1)) code++;
      ranges += `${escaped(first)}-${escaped(code)}`;
    }
  }
  return `[${ranges}]`;
}

const list = (item) => seq('(', optional(seq(item, repeat(seq(',', item)))), ')');
const group = ($, keyword) => seq(keyword, repeat($.binding), 'in', field('body', $._expression));

module.exports = grammar({
  name: 'lanthorn',
  word: ($) => $.identifier,
  extras: () => [/[\t-\r \u0085\u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]/],
  supertypes: ($) => [$._expression],

  rules: {
    program: ($) => $._expression,

    _expression: ($) => choice($.let, $.letrec, $.if, $.function, $.call, $.variable, $.number),

    let: ($) => group($, 'let'),
    letrec: ($) => group($, 'letrec'),
    binding: ($) => seq(field('name', $._name), '=', field('value', $._expression)),

    if: ($) =>
      seq(
        'if', field('condition', $._expression),
        'then', field('consequence', $._expression),
        'else', field('alternative', $._expression),
      ),

    function: ($) => seq('fun', field('parameters', $.parameters), '->', field('body', $._expression)),
    parameters: ($) => list($._name),

    call: ($) => seq(field('function', $._name), field('arguments', $.arguments)),
    arguments: ($) => list($._expression),

    variable: ($) => $._name,
    number: () => /[0-9]+/,

    // Where no rule expects a keyword, tree-sitter takes it for a name. So every keyword is expected wherever
    // a name is, on a path that no text can finish. Error recovery would supply one missing token, but not two.
    _name: ($) => choice($.identifier, seq(choice(...KEYWORDS), $._nothing, $._nothing)),
    _nothing: () => /[^\u0000-\u{10ffff}]/u,

    // Previews hold generated names such as odd$1. In a source file, the language server reports the $.
    identifier: () => new RegExp(spelled(/[\p{L}$]/u) + spelled(/[\p{L}\p{M}\p{Nd}_$]/u) + '*', 'u'),
  },
});
