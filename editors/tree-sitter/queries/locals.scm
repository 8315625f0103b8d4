[(let) (letrec) (function)] @local.scope

; Helix colours a name and its uses by what follows `local.definition`.
(binding name: (identifier) @local.definition.function value: (function))
(binding name: (identifier) @local.definition.variable value: [(let) (letrec) (if) (call) (variable) (number)])
(parameters (identifier) @local.definition.variable.parameter)

(variable (identifier) @local.reference)
(call function: (identifier) @local.reference)
