PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
TOOLS := .cache/tools

SPEC ?= ../shared/spec/lanthorn-1.0.md

.PHONY: install demo wheel test lint lint-workflows spec grammar test-install test-pre-commit test-emacs test-graphviz

$(VENV)/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Lanthorn needs Python 3.11 or later. Name one: make PYTHON=python3.12 ...")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-lanthorn: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

$(VENV)/has-test: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable '.[test]'
	@touch $@ $(VENV)/has-lanthorn

$(VENV)/has-dev: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	@touch $@ $(VENV)/has-test $(VENV)/has-lanthorn

# The programs that tests drive come from conda-forge. The folder NAME@VERSION holds that package.
$(TOOLS)/%:
	@command -v micromamba >/dev/null || { echo "This needs micromamba, to fetch $(@F) from conda-forge." >&2; exit 1; }
	micromamba create --yes --quiet --prefix "$$PWD/$@" --override-channels --channel conda-forge $(subst @,=,$(@F)) $(PLATFORM) || \
	  { rm -rf $@; exit 1; }

with_tools = PATH="$(subst : ,:,$(foreach tool,$(1),$$PWD/$(tool)/bin:))$$PATH"

install: $(VENV)/has-lanthorn
	@echo "The commands are in $(CURDIR)/$(BIN). The Neovim plugin finds them there."

demo: $(VENV)/has-lanthorn
	@$(BIN)/python scripts/demo.py

wheel: $(VENV)/has-dev
	$(BIN)/python -m build --wheel

# Where PYTHONDONTWRITEBYTECODE is set, each process that a test starts would compile the source again.
test: $(VENV)/has-test
	$(BIN)/python -m compileall -q lanthorn lanthorn_ls lanthorn_dap
	$(BIN)/python -m pytest -q -n auto

lint: $(VENV)/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

WORKFLOW_LINTERS := $(TOOLS)/actionlint@1.7.12 $(TOOLS)/shellcheck@0.11.0

lint-workflows: $(WORKFLOW_LINTERS)
	$(call with_tools,$(WORKFLOW_LINTERS)) sh -c 'actionlint .github/workflows/*.yml && shellcheck .ci/run'

# SPEC is Chris Pressey's Lanthorn document, which holds its own tests.
spec: $(VENV)/has-dev
	@test -f "$(SPEC)" || { echo "There is no $(SPEC). Name the Lanthorn document: make spec SPEC=..." >&2; exit 1; }
	PATH="$$PWD/$(BIN):$$PATH" falderal tests/spec/commands.md "$(SPEC)"

test-install: $(VENV)/has-dev
	$(BIN)/python -m pytest -q -rs -n auto tests/install

test-pre-commit: $(VENV)/has-dev
	$(BIN)/python -m pytest -q -rs tests/pre_commit

test-emacs: $(VENV)/has-test
	$(BIN)/python -m pytest -q -rs tests/editors/emacs

test-graphviz: $(VENV)/has-test
	$(BIN)/python -m pytest -q tests/graphviz

# Run after a change to grammar.lark.
grammar: $(VENV)/has-lanthorn
	$(BIN)/python -m lanthorn.syntax.make_table

include $(sort $(wildcard editors/*/*.mk tests/*/*.mk))
