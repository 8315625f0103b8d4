VSCODE := editors/vscode
VSCODE_MODULES := $(VSCODE)/node_modules/.package-lock.json
CODE_SERVER := .cache/code-server
CODE_SERVER_NODE := $(TOOLS)/nodejs@24

.PHONY: vsix lint-vscode test-vscode pictures-vscode

$(VSCODE_MODULES): $(VSCODE)/package-lock.json
	@command -v npm >/dev/null || { echo "Building the VS Code extension needs Node.js 20.19 or later, with npm." >&2; exit 1; }
	cd $(VSCODE) && npm ci

vsix: $(VENV)/has-dev
	$(BIN)/python $(VSCODE)/build.py

lint-vscode: $(VSCODE_MODULES) $(PREVIEW_MODULES) editors/pyodide/node_modules/.package-lock.json
	cd $(VSCODE) && npm run --silent lint

# code-server is VS Code in a browser. It needs a newer Node.js than the build does, so it gets its own.
$(CODE_SERVER)/installed: | $(CODE_SERVER_NODE)
	mkdir -p $(CODE_SERVER)
	cd $(CODE_SERVER) && echo '{}' > package.json && npm install --ignore-scripts --no-audit --no-fund --loglevel=error code-server@4.139.1
	export $(call with_tools,$(CODE_SERVER_NODE)) && cd $(CODE_SERVER)/node_modules/code-server/lib/vscode && \
	  npm install --omit=dev --ignore-scripts --no-audit --no-fund --loglevel=error
	@touch $@

test-vscode: vsix $(CODE_SERVER)/installed
	cd $(VSCODE) && npm test --silent
	$(BIN)/python -m pytest -q tests/editors/vscode

pictures-vscode: vsix $(CODE_SERVER)/installed
	$(BIN)/python -m tests.editors.vscode.pictures
