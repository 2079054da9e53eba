# Each target sets up what it needs in .venv.
PYTHON ?= python3
BIN := .venv/bin
# The tests start hundreds of processes, and each would compile the package again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-slow lint benchmark clean

demo: .venv/.has-solve
	$(BIN)/kinegrade demo

test: .venv/.has-test
	$(BIN)/python -m pytest -n auto --dist loadfile --no-loadscope-reorder -m "not slow"

test-slow: .venv/.has-test
	$(BIN)/python -m pytest -n auto -m slow

lint: .venv/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/.has-test
	$(BIN)/python benchmarks/run.py
	$(BIN)/python benchmarks/variants.py

clean:
	rm -rf .venv .venv-peers kinegrade-demo

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 10) and "kinegrade needs Python 3.10 or later. Try: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }

.venv/.has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	@touch $@
