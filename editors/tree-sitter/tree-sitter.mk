GRAMMAR := editors/tree-sitter
NVIM_RUNTIME ?= editors/nvim
WITH_GENERATOR = PATH="$$PWD/$(DEBIAN_TOOLS)/bin:$$PATH"

# Builds the parser as the file $(1), and copies the queries into the folder $(2). The library is moved into place,
# as writing over one that an editor has loaded would crash the editor.
define install_grammar
	@command -v $(firstword $(CC)) >/dev/null || { echo "Building the tree-sitter parser needs a C compiler. Name one: make CC=gcc ..." >&2; exit 1; }
	mkdir -p "$$(dirname "$(1)")" "$(2)"
	$(CC) -O2 -shared -fPIC -I$(GRAMMAR)/src $(GRAMMAR)/src/parser.c -o "$(1).new"
	mv -f "$(1).new" "$(1)"
	cp $(GRAMMAR)/queries/*.scm "$(2)"
endef

.PHONY: nvim-parser generator tree-sitter-generate test-tree-sitter

nvim-parser:
	$(call install_grammar,$(NVIM_RUNTIME)/parser/lanthorn.so,$(NVIM_RUNTIME)/queries/lanthorn)
	rm "$(NVIM_RUNTIME)/queries/lanthorn/indents.scm"

# Each version of the generator writes other code, so one on PATH serves only if it is this one.
generator:
	@$(WITH_GENERATOR) tree-sitter --version 2>/dev/null | grep -qF 0.22.6 || tests/editors/debian_tools.sh $(DEBIAN_TOOLS)

tree-sitter-generate: generator
	$(WITH_GENERATOR) sh -c 'cd $(GRAMMAR) && tree-sitter generate --no-bindings'

test-tree-sitter: $(VENV)/has-test generator
	$(WITH_GENERATOR) $(BIN)/python -m pytest -q tests/editors/tree_sitter
