[(let) (letrec) (function)] @local.scope

(binding name: (identifier) @local.definition)
(parameters (identifier) @local.definition)

(variable (identifier) @local.reference)
(call function: (identifier) @local.reference)
