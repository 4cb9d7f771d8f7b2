# Needs only Python 3.11 or later. Everything is installed into .venv.
VENV := .venv
BIN := $(VENV)/bin
PYTEST := $(BIN)/python -m pytest
SIDE_BY_SIDE := --numprocesses auto --maxprocesses 4
# Once beforehand, or each process of the tests would compile for itself.
PRECOMPILE := $(BIN)/python -m app.hosting.precompile
# Numba has no wheel for Python 3.14 on an Intel Mac.
SUITS := import platform, shlex, sys; \
	is_intel_mac = (sys.platform, platform.machine()) == ("darwin", "x86_64"); \
	(3, 11) <= sys.version_info < ((3, 14) if is_intel_mac else (4,)) or sys.exit(1); \
	print(shlex.quote(sys.executable))
# .python-version is for hosts. We look from outside first, where pyenv keeps to the user's choice.
PYTHON ?= $(shell for folder in .. .; do \
	for name in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	(cd $$folder && $$name -c '$(SUITS)') 2>/dev/null && exit; done; done)
NO_PYTHON := Trustpool needs Python 3.11 or later, and on an Intel Mac at most 3.13. \
	Name one with PYTHON=...

.PHONY: run notebook test test-slow lint benchmark reference readme requirements
.NOTPARALLEL:

run: $(VENV)/has-run
	$(BIN)/trustpool serve $(ARGS)

notebook: $(VENV)/has-notebook
	$(BIN)/jupyter lab examples/compare-a-rule.ipynb $(ARGS)

# The tests start many processes, and without bytecode each would parse all the source again.
test test-slow: export PYTHONDONTWRITEBYTECODE :=

test: $(VENV)/has-dev
	$(PRECOMPILE)
	$(PYTEST) $(SIDE_BY_SIDE) --dist loadfile -m "not slow" $(ARGS)

test-slow: $(VENV)/has-dev
	$(PRECOMPILE)
	$(PYTEST) $(SIDE_BY_SIDE) --dist worksteal -m slow $(ARGS)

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

# Writes the README's charts and headlines, from the arena and the attack.
readme: $(VENV)/has-dev
	$(BIN)/python -m tests.arena.readme

# Pins what a host installs. Run it after changing the dependencies in pyproject.toml.
requirements: $(VENV)/has-dev
	$(BIN)/uv pip compile pyproject.toml --extra host --universal --python-version 3.11 \
		--no-annotate --custom-compile-command 'make requirements' --quiet \
		--output-file requirements.txt $(ARGS)

$(BIN)/pip:
	$(if $(PYTHON),,$(error $(NO_PYTHON)))
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-%: pyproject.toml | $(BIN)/pip
	@echo "Installing Trustpool into $(VENV). This takes a minute or two the first time."
	$(BIN)/python -m pip install --quiet --disable-pip-version-check \
		--editable '.$(if $(filter run,$*),,[$*])'
	@touch $@

node_modules: package-lock.json
	npm ci --no-audit --no-fund
	@touch $@
