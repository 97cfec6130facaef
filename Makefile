PYTHON ?= python3
BIN := .venv/bin

.PHONY: example test lint benchmark hunt package

example: .venv/installed
	$(BIN)/chipfit examples/chip.in --layout

# Many tests start the command, so it is compiled once beforehand.
test: .venv/installed-dev
	$(BIN)/python -m compileall -q src
	$(BIN)/pytest -q -n auto --dist worksteal

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict src

# Every figure in docs/benchmark.md. For fewer chips: make benchmark ARGS=--quick
benchmark: .venv/installed-benchmark
	$(BIN)/python -m compileall -q src
	$(BIN)/python benchmark/figures.py $(ARGS)

# Breeds slow chips. For its options: make hunt ARGS=--help
hunt: .venv/installed-benchmark
	$(BIN)/python -m compileall -q src
	$(BIN)/python benchmark/hunt.py $(ARGS)

# The problem as a zip for each judge, in build/package/.
package: .venv/installed
	$(BIN)/python package/build.py

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q -e .
	@touch $@

.venv/installed-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q -e '.[$*]'
	@touch $@
