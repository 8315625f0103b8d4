[(let) (letrec) (binding) (function) (if) (arguments)] @fold
