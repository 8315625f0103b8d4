OLDEST_NEOVIM := $(TOOLS)/nvim@0.11
NEWEST_NEOVIM := $(TOOLS)/nvim@0.12

.PHONY: test-nvim lint-nvim

test-nvim: $(VENV)/has-test $(OLDEST_NEOVIM) $(NEWEST_NEOVIM)
	$(call with_tools,$(OLDEST_NEOVIM)) $(BIN)/python -m pytest -q -n auto tests/editors/nvim
	$(call with_tools,$(NEWEST_NEOVIM)) $(BIN)/python -m pytest -q -n auto tests/editors/nvim

lint-nvim:
	luacheck --quiet --config editors/nvim/luacheckrc plugin ftdetect editors/nvim tests/editors/nvim
