HELIX_CONFIG ?= $(or $(XDG_CONFIG_HOME),$(HOME)/.config)/helix
SYSTEM := $(shell uname -s)
HELIX := $(TOOLS)/helix@25.07

.PHONY: helix test-helix

helix: $(VENV)/has-lanthorn
	$(call install_grammar,$(HELIX_CONFIG)/runtime/grammars/lanthorn.so,$(HELIX_CONFIG)/runtime/queries/lanthorn)
# On macOS, Helix up to 25.07 loads the .so, and later versions the .dylib.
ifeq ($(SYSTEM),Darwin)
	ln -sf lanthorn.so "$(HELIX_CONFIG)/runtime/grammars/lanthorn.dylib"
endif
	@$(BIN)/python editors/helix/add_language.py "$(HELIX_CONFIG)/languages.toml"

test-helix: $(VENV)/has-dev $(HELIX)
	$(call with_tools,$(HELIX)) $(BIN)/python -m pytest -q tests/editors/helix
