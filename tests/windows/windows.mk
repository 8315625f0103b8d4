WINDOWS_PYTHON := $(TOOLS)/windows/python@3.14

$(WINDOWS_PYTHON): PLATFORM := --platform win-64

.PHONY: test-windows

# TESTS narrows the run, as in: make test-windows TESTS=tests/cli/test_files.py
test-windows: $(VENV)/has-test $(WINDOWS_PYTHON)
	@command -v wine >/dev/null || { echo "This needs Wine: on Debian, the packages wine and wine64." >&2; exit 1; }
	$(BIN)/python -m tests.windows.under_wine $(WINDOWS_PYTHON) $(TESTS)
