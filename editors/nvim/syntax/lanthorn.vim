if exists('b:current_syntax')
  finish
endif

" Previews hold generated names such as odd$1 and odd#2; in a source file the server reports those.
syntax iskeyword @,48-57,_,$,#,192-255
" No item spans lines, so there is nothing to look back for.
syntax sync maxlines=1

syntax match lanthornFunction /\<\k\+\ze\s*(/
syntax match lanthornFunction /\<\k\+\ze\s*=\s*fun\>/
syntax match lanthornNumber /\<[0-9]\+\>/
syntax match lanthornOperator /->\|=/
syntax match lanthornDelimiter /[(),]/
syntax match lanthornCycle /↺ cycle/
syntax keyword lanthornKeyword let letrec in fun
syntax keyword lanthornConditional if then else
syntax keyword lanthornBoolean true false
syntax keyword lanthornBuiltin add sub mul eq

highlight default link lanthornFunction Function
highlight default link lanthornNumber Number
highlight default link lanthornOperator Operator
highlight default link lanthornDelimiter Delimiter
highlight default link lanthornCycle DiagnosticWarn
highlight default link lanthornKeyword Keyword
highlight default link lanthornConditional Conditional
highlight default link lanthornBoolean Boolean
highlight default link lanthornBuiltin Special

let b:current_syntax = 'lanthorn'
