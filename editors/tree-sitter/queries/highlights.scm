; Editors disagree on which of two patterns wins, so no node matches two of these.
; The names are Helix's. Neovim falls back from each to its shorter forms.

["let" "letrec" "in"] @keyword
"fun" @keyword.function
["if" "then" "else"] @keyword.control.conditional
["=" "->"] @operator
["(" ")"] @punctuation.bracket
"," @punctuation.delimiter
(number) @constant.numeric.integer

(parameters (identifier) @variable.parameter)
(binding name: (identifier) @function value: (function))
(binding name: (identifier) @variable value: [(let) (letrec) (if) (call) (variable) (number)])

([(call function: (identifier) @function.builtin) (variable (identifier) @function.builtin)]
  (#any-of? @function.builtin "add" "sub" "mul" "eq"))
((variable (identifier) @constant.builtin.boolean)
  (#any-of? @constant.builtin.boolean "true" "false"))
((call function: (identifier) @function)
  (#not-any-of? @function "add" "sub" "mul" "eq"))
((variable (identifier) @variable)
  (#not-any-of? @variable "add" "sub" "mul" "eq" "true" "false"))
