PYODIDE := editors/pyodide
PYODIDE_MODULES := $(PYODIDE)/node_modules/.package-lock.json
PYODIDE_BUNDLE := dist/pyodide
PYODIDE_SOURCES := $(shell find lanthorn lanthorn_ls $(PYODIDE)/src -name __pycache__ -prune -o -print) \
  $(wildcard $(PYODIDE)/*.py $(PYODIDE)/*.mjs)

$(PYODIDE_MODULES): $(PYODIDE)/package-lock.json
	@command -v npm >/dev/null || { echo "This needs Node.js 20.19 or later, with npm." >&2; exit 1; }
	cd $(PYODIDE) && npm ci

$(PYODIDE_BUNDLE)/worker.js: $(PYODIDE_SOURCES) $(PYODIDE_MODULES) $(VENV)/has-test
	node $(PYODIDE)/build.mjs $(PYODIDE_BUNDLE) $(BIN)/python
