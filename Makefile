# Each target makes .venv first if it must. `make VENV=/some/env test` keeps it elsewhere.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: demo test lint drills bench screenshots upgrade-fixture constraints

demo: $(VENV)/.portal
	$(BIN)/diversion-portal demo $(if $(PORT),--port $(PORT))

test: $(VENV)/.tools
	$(BIN)/python -m tests.passes

lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	DATABASE_URL= $(BIN)/python -m django makemigrations --check --dry-run --settings tests.settings

# The fault drills at full length. `make test` runs their short forms.
drills: $(VENV)/.tools
	DRILL_REMINDERS=1000 DRILL_ROUNDS=5 $(BIN)/pytest --timeout 3600 -s tests/faults

bench: $(VENV)/.tools
	$(BIN)/python -m benchmarks

screenshots: $(VENV)/.tools
	$(BIN)/python -m tests.screenshots

# Stores a database as this version writes it, for the upgrade test of every later one.
upgrade-fixture: $(VENV)/.tools
	$(BIN)/python -m tests.upgrade.write_fixture

# Pins the newest versions that pyproject.toml allows.
constraints:
	$(PYTHON) -m venv --clear build/constraints
	build/constraints/bin/pip install --quiet --editable '.[test,lint]'
	build/constraints/bin/pip freeze --exclude-editable > constraints.txt

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "This needs Python 3.11 or later. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.portal: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing the portal into $(VENV). The first time takes a minute or two."
	$(INSTALL) --editable .
	@touch $@

$(VENV)/.tools: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing the portal and its test tools into $(VENV)."
	$(INSTALL) --editable '.[test,lint]'
	@touch $@ $(VENV)/.portal
