GRAMMAR := editors/tree-sitter
NVIM_RUNTIME ?= editors/nvim
# Each version of the generator writes other code.
GENERATOR := $(TOOLS)/tree-sitter-cli@0.26.7

# Builds the parser as the file $(1), and copies the queries into the folder $(2). The library is moved into place,
# as writing over one that an editor has loaded would crash the editor.
define install_grammar
	@command -v $(firstword $(CC)) >/dev/null || { echo "Building the tree-sitter parser needs a C compiler. Name one: make CC=gcc ..." >&2; exit 1; }
	mkdir -p "$$(dirname "$(1)")" "$(2)"
	$(CC) -O2 -shared -fPIC -I$(GRAMMAR)/src $(GRAMMAR)/src/parser.c -o "$(1).new"
	mv -f "$(1).new" "$(1)"
	cp $(GRAMMAR)/queries/*.scm "$(2)"
endef

.PHONY: nvim-parser tree-sitter-generate test-tree-sitter

nvim-parser:
	$(call install_grammar,$(NVIM_RUNTIME)/parser/lanthorn.so,$(NVIM_RUNTIME)/queries/lanthorn)
	rm "$(NVIM_RUNTIME)/queries/lanthorn/indents.scm"

# ABI 14 is the one that older editors load too.
tree-sitter-generate: $(GENERATOR)
	$(call with_tools,$(GENERATOR)) sh -c 'cd $(GRAMMAR) && tree-sitter generate --abi 14'

test-tree-sitter: $(VENV)/has-test $(GENERATOR) $(OLDEST_NEOVIM)
	$(call with_tools,$(GENERATOR) $(OLDEST_NEOVIM)) $(BIN)/python -m pytest -q tests/editors/tree_sitter
