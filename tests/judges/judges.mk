.PHONY: test-judges

# PROGRAMS sets how many are generated in each language, and SEED which: make test-judges PROGRAMS=5000 SEED=1
test-judges: $(VENV)/has-test
	@for tool in node ocaml guile; do \
	  command -v $$tool >/dev/null || { echo "This needs $$tool: on Debian, the packages nodejs, ocaml-nox and guile-3.0." >&2; exit 1; }; \
	done
	$(BIN)/python -m pytest -q -n auto tests/judges/other_languages
