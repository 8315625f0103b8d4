DAP_CLIENT := tests/dap_client

.PHONY: test-dap

$(DAP_CLIENT)/node_modules/.package-lock.json: $(DAP_CLIENT)/package-lock.json
	@command -v npm >/dev/null || { echo "Microsoft's DAP test client needs Node.js 20 or later, with npm." >&2; exit 1; }
	cd $(DAP_CLIENT) && npm ci

test-dap: $(DAP_CLIENT)/node_modules/.package-lock.json $(VENV)/has-lanthorn
	PYTHON="$(abspath $(BIN))/python" node --test $(DAP_CLIENT)/adapter.test.mjs
