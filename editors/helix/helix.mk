HELIX_CONFIG ?= $(or $(XDG_CONFIG_HOME),$(HOME)/.config)/helix

DEBIAN_TOOLS := .cache/debian-13

.PHONY: helix test-helix

helix: $(VENV)/has-lanthorn
	$(call install_grammar,$(HELIX_CONFIG)/runtime/grammars/lanthorn.so,$(HELIX_CONFIG)/runtime/queries/lanthorn)
	@$(BIN)/python editors/helix/add_language.py "$(HELIX_CONFIG)/languages.toml"

test-helix: $(VENV)/has-dev
	@command -v hx >/dev/null || test -x "$(DEBIAN_TOOLS)/bin/hx" || tests/editors/debian_tools.sh "$(DEBIAN_TOOLS)"
	$(BIN)/python -m pytest -q tests/editors/helix
