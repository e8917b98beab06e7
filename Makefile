PYTHON ?= python3
BIN := .venv/bin
DEMO := build/demo

.PHONY: demo test lint mutate bench docs clean pango

# Writes a report of the example scheme, signed with a throw-away key.
demo: export SHOSA_PASSPHRASE = demo
demo: .venv/.installed pango
	rm -rf $(DEMO) && mkdir -p $(DEMO)
	$(BIN)/shosa keygen "Example designer" -o $(DEMO)/designer.p12
	$(BIN)/shosa report examples/road-scheme/project.toml -o $(DEMO)/report.pdf --key $(DEMO)/designer.p12 --role prepared
	$(BIN)/shosa verify $(DEMO)/report.pdf --trust $(DEMO)/designer.pem
	@echo "The signed report is $(DEMO)/report.pdf"

test: .venv/.installed-test pango
	$(BIN)/python -m pytest -n auto --maxprocesses 4

lint: .venv/.installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	DENO_NO_UPDATE_CHECK=1 $(BIN)/deno lint framework/shosa/workbench/page

# Slow, and so outside CI. AREAS="pile slope" narrows it.
mutate: .venv/.installed-mutate pango
	$(BIN)/python tools/mutate.py $(AREAS)

bench: .venv/.installed-bench pango
	@status=0; for script in tests/benchmarks/bench_*.py; do echo "== $$script"; $(BIN)/python $$script || status=1; done; exit $$status

# Rewrites the generated pages: the input reference, the advisories, the verification table and the examples of each check.
docs: .venv/.installed-test pango
	$(BIN)/python tools/generate_docs.py

clean:
	rm -rf .venv build dist

pango:
	@sh tools/system-packages.sh pango

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Shosa needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/.installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	@touch $@ .venv/.installed
