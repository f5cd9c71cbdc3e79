# `make demo` and `make test` each build the environment they need in VENV.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt

# Without bytecode, each of the many processes of a sweep or a test would compile its imports.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo install test lint docs tables results

demo: install
	$(BIN)/python -m runners.sweep $(ARGS)

install: $(VENV)/installed

# More processes than cores, since the Slurm tests mostly wait. Idle BLAS threads would spin.
test: export OMP_NUM_THREADS = 1
test: export OPENBLAS_NUM_THREADS = 1
test: $(VENV)/installed-test
	$(BIN)/python -m pytest --numprocesses 4 --dist loadfile --no-loadscope-reorder $(ARGS)

lint: $(VENV)/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/installed-docs
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build --strict

# PUBLISHED may be a copy of the authors' CSV, which is otherwise downloaded.
PUBLISHED ?= published
results: install
	$(BIN)/python -m analysis results/runs.csv.gz --against $(PUBLISHED) --paper --out results/report

tables: install
	$(BIN)/python -m analysis results/runs.csv.gz --out outputs/tables

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable .
	@touch $@

$(VENV)/installed-%: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable '.[$*]'
	@touch $(VENV)/installed $@
