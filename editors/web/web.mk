WEB := editors/web
WEB_MODULES := $(WEB)/node_modules/.package-lock.json
SITE := dist/site
SITE_SOURCES := $(shell find $(WEB)/build $(WEB)/src $(WEB)/static editors/preview examples \
  -name node_modules -prune -o -type f -print)
PORT ?= 8000

.PHONY: site playground lint-web test-web test-firefox

$(WEB_MODULES): $(WEB)/package-lock.json | $(PYODIDE_MODULES)
	cd $(WEB) && npm ci

$(SITE)/index.html: $(SITE_SOURCES) $(WEB_MODULES) $(PREVIEW_MODULES) $(PYODIDE_BUNDLE)/worker.js
	node $(WEB)/build/site.mjs $(SITE) $(PYODIDE_BUNDLE)

site: $(SITE)/index.html

playground: site
	@$(BIN)/python -P $(WEB)/serve.py $(SITE) $(PORT)

lint-web: $(WEB_MODULES) $(PREVIEW_MODULES) $(PYODIDE_MODULES)
	cd $(WEB) && npm run --silent lint

test-web: site $(VENV)/has-dev
	cd $(WEB) && npm test --silent
	$(BIN)/python -m pytest -q tests/editors/web

test-firefox: site
	cd $(WEB) && PYTHON=$(abspath $(BIN))/python npm run --silent test-firefox
