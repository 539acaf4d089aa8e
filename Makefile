# Each target does all of its own set-up, in .venv. Pass flags as in: make demo ARGS="--games 1"
PYTHON ?= python3
BIN := .venv/bin
# Marks that .venv holds an extra of pyproject.toml: `build` is enough to play, and `dev` is everything.
WITH := .venv/.with

.PHONY: help demo test lint engine install clean
.NOTPARALLEL:

help:
	@echo "make demo     watch the bot play a few games on a local Showdown server"
	@echo "make test     run the tests"
	@echo "make lint     run ruff, mypy, import-linter and the check on generation numbers"
	@echo "make install  set up $(BIN)/forewarn"
	@echo "make engine   compile the engine, and fail if that cannot be done"
	@echo "make clean    remove .venv and everything built"

demo: install
	@$(BIN)/forewarn demo $(ARGS)

test: $(WITH)-dev install
	@echo "Running the tests (several minutes)..."
	@$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

lint: $(WITH)-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/python tools/check_generations.py
	FOREWARN_ENGINE=interpreted $(BIN)/lint-imports

install: $(WITH)-build
	@$(BIN)/python tools/build_engine.py --optional
	@$(BIN)/python -m compileall -q bot engine forewarn sets_db

engine: $(WITH)-build
	@$(BIN)/python tools/build_engine.py

# PYTHON matters only here, so later targets work where python3 is too old, as on macOS.
$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Forewarn needs Python 3.11 or later; name one with: make PYTHON=python3.11")'
	@echo "Creating .venv..."
	@$(PYTHON) -m venv .venv

$(WITH)-%: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing Forewarn with its $* extra in .venv (once; a minute or two)..."
	@FOREWARN_ENGINE=interpreted $(BIN)/python -m pip install --quiet --disable-pip-version-check \
		--constraint constraints.txt --editable '.[$*]'
	@touch $@ $(WITH)-build

clean:
	rm -rf .venv build dist *.egg-info .mypy_cache .ruff_cache .pytest_cache .hypothesis .import_linter_cache
