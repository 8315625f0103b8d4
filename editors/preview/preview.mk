PREVIEW := editors/preview
PREVIEW_MODULES := $(PREVIEW)/node_modules/.package-lock.json

$(PREVIEW_MODULES): $(PREVIEW)/package-lock.json
	@command -v npm >/dev/null || { echo "This needs Node.js 20.19 or later, with npm." >&2; exit 1; }
	cd $(PREVIEW) && npm ci
