PYTHON ?= python3
BIN := .venv/bin
READY := .venv/installed
TOOLS := .venv/test-tools
SCRIPTS := fdoc book/_scripts book/_static
CORE := fdoc tests/core tests/solvers tests/accuracy
NEW_ENOUGH := -c 'import sys; sys.exit(sys.version_info < (3, 11))'
CHECK_PYTHON = $(PYTHON) $(NEW_ENOUGH) || { \
  echo "fdoc needs Python 3.11 or later, and $(PYTHON) is older or missing." >&2; \
  echo "Install one and name it, as in: make $(MAKECMDGOALS) PYTHON=python3.12" >&2; \
  exit 1; }
export DENO_NO_UPDATE_CHECK := 1

.PHONY: book lint quick test test-no-layout oldest lab notebooks bench clean

book: $(READY)  ## Execute the notebooks and build _build/html
	$(BIN)/jupyter-book build . --all --warningiserror --nitpick --keep-going

lint: $(TOOLS)  ## Check the style, the direction of imports, and the types
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/deno lint $(SCRIPTS)
	$(BIN)/deno fmt --check $(SCRIPTS)
	$(BIN)/lint-imports --no-logo
	$(BIN)/mypy

quick: lint  ## Lint, and test the core on two cores, with no browser
	OMP_NUM_THREADS=1 $(BIN)/pytest $(CORE) -q -n 2 --dist worksteal -m "not slow"

test: lint  ## Lint, and run all the tests and nbval
	$(BIN)/pytest

test-no-layout: lint  ## The same without the tests that measure pixels or fonts; publishing waits for it
	$(BIN)/pytest -m "not layout"

oldest:  ## Test the built wheel with the oldest libraries allowed
	@$(CHECK_PYTHON)
	$(PYTHON) .ci/check_wheel.py --oldest

lab: $(READY)  ## Open the notebooks in JupyterLab, from the root so that their links to book/ work
	$(BIN)/jupyter-lab --LabApp.default_url=/lab/tree/notebooks

notebooks: $(READY)  ## Refresh the stored outputs and the README's picture
	$(BIN)/python notebooks/refresh.py

bench: $(READY)  ## Install the other solvers, and rewrite benchmarks/results.json
	$(BIN)/python -m pip install -e ".[bench]"
	$(BIN)/python -m benchmarks

clean:
	rm -rf _build

# Without a PYTHON from the caller, a .venv of any version that is new enough will do.
series = $(shell $(1) -c 'import sys; print(*sys.version_info[:2], sep=".")' 2>/dev/null)
USABLE := $(BIN)/python $(NEW_ENOUGH) 2>/dev/null
ifneq ($(origin PYTHON),file)
ifneq ($(call series,$(PYTHON)),$(call series,$(BIN)/python))
USABLE := false
.PHONY: $(READY)
endif
endif

# A .venv that is not usable is made anew. One that is half made is not kept.
$(READY): requirements.txt pyproject.toml
	@$(USABLE) || { \
	  $(CHECK_PYTHON); \
	  [ ! -d .venv ] || echo "Replacing .venv with one for Python $(call series,$(PYTHON))."; \
	  $(PYTHON) -m venv --clear .venv || { rm -rf .venv; exit 1; }; }
	$(BIN)/python -m pip install -r requirements.txt
	touch $@

$(TOOLS): $(READY) tests/requirements.txt
	$(BIN)/python -m pip install -r tests/requirements.txt
	touch $@
