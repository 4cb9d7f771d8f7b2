# Needs only Python 3.11 or later. Everything is installed into .venv.
VENV := .venv
BIN := $(VENV)/bin
PYTEST := $(BIN)/python -m pytest
PYTHON ?= $(shell for name in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$name -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null \
	&& echo $$name && break; done)

.PHONY: run notebook test lint benchmark reference requirements
.NOTPARALLEL:

run: $(VENV)/has-run
	$(BIN)/trustpool serve $(ARGS)

notebook: $(VENV)/has-notebook
	$(BIN)/jupyter lab examples/compare-a-rule.ipynb $(ARGS)

test: $(VENV)/has-dev
	$(PYTEST) --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

lint: $(VENV)/has-dev node_modules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	npm run --silent lint

benchmark: $(VENV)/has-benchmark
	$(BIN)/python -m benchmarks $(ARGS)

# Writes docs/api.md from the docstrings.
reference: $(VENV)/has-dev
	$(BIN)/python -m tests.docs.reference

# Pins what a host installs. Run it after changing the dependencies in pyproject.toml.
requirements: $(VENV)/has-dev
	$(BIN)/uv pip compile pyproject.toml --extra host --universal --python-version 3.11 \
		--no-annotate --custom-compile-command 'make requirements' --quiet \
		--output-file requirements.txt $(ARGS)

$(BIN)/pip:
	$(if $(PYTHON),,$(error Trustpool needs Python 3.11 or later. Name one with PYTHON=...))
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-%: pyproject.toml | $(BIN)/pip
	@echo "Installing Trustpool into $(VENV). This takes a minute or two the first time."
	$(BIN)/python -m pip install --quiet --disable-pip-version-check \
		--editable '.$(if $(filter run,$*),,[$*])'
	@touch $@

node_modules: package-lock.json
	npm ci --no-audit --no-fund
	@touch $@
