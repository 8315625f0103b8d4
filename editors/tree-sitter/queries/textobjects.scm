; Helix reads .around and .inside; nvim-treesitter-textobjects reads .outer and .inner.

(function body: (_) @function.inside @function.inner) @function.around @function.outer

(parameters (_) @parameter.inside @parameter.inner)
(arguments (_) @parameter.inside @parameter.inner)
(parameters ((_) @parameter.around @parameter.outer . ","? @parameter.around @parameter.outer))
(arguments ((_) @parameter.around @parameter.outer . ","? @parameter.around @parameter.outer))

(binding value: (_) @entry.inside @assignment.inner) @entry.around @assignment.outer

; A group is the nearest thing to a class.
(let body: (_) @class.inside @class.inner) @class.around @class.outer
(letrec body: (_) @class.inside @class.inner) @class.around @class.outer
