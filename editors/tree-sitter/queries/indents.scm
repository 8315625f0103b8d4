; For Helix. The Neovim plugin indents by other means.

[(let) (letrec) (binding) (function) (arguments) (parameters)] @indent
["in" ")"] @outdent

; A branch on a line of its own. `else if` on one line stays level.
(if "then" @keyword consequence: (_) @indent (#not-same-line? @keyword @indent) (#set! "scope" "all"))
(if "else" @keyword alternative: (_) @indent (#not-same-line? @keyword @indent) (#set! "scope" "all"))
(if ["then" "else"] @indent @extend)

; In a program that is not finished, the lines after an opening token belong to it.
(ERROR ["let" "letrec" "in" "then" "else" "->" "=" "("] @indent @extend)
