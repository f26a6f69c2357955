PYTHON ?= python3
BIN := .venv/bin

# Tests start hundreds of processes, and each would compile every module that it imports anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo serve test test-slow test-all lint bench wheel-check openapi lock

demo: .venv/runtime
	$(BIN)/cometary demo

serve: .venv/runtime
	$(BIN)/cometary serve

PYTEST := $(BIN)/pytest --numprocesses 2 --dist worksteal

# The unit tests, the service in-process, and one path end to end.
test: .venv/dev
	$(PYTEST) -m "not slow"

# The rest: real processes, faults, Spark, the browser, upgrades and the manual.
test-slow: .venv/dev
	$(PYTEST) -m slow

test-all: test test-slow

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/check-jsonschema --builtin-schema vendor.compose-spec docker-compose.yml
	$(BIN)/python -m app.openapi | diff -u openapi.yaml - || { echo "openapi.yaml is stale: run make openapi"; exit 1; }
	dir=$$(mktemp -d) && trap 'rm -r "$$dir"' EXIT && export COMETARY_DATABASE_URL="sqlite:///$$dir/check.db" \
		&& $(BIN)/cometary migrate && $(BIN)/alembic check

bench: .venv/peers
	$(BIN)/python -m benchmarks $(ONLY)

# Installs the wheel on its own and runs the demo away from the checkout.
wheel-check: .venv/dev
	dir=$$(mktemp -d) && trap 'rm -r "$$dir"' EXIT && $(BIN)/python -m build --wheel --outdir "$$dir" >/dev/null \
		&& $(PYTHON) -m venv "$$dir/venv" && "$$dir/venv/bin/pip" install --quiet --no-compile -c requirements.lock "$$dir"/*.whl \
		&& cd "$$dir" && venv/bin/cometary demo

openapi: .venv/dev
	$(BIN)/python -m app.openapi > openapi.yaml

# Needs uv.
LOCK := uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml
lock:
	$(LOCK) -o requirements.lock
	$(LOCK) --extra dev --extra s3 --extra spark -c requirements.lock -o requirements-dev.lock
	$(LOCK) --extra peers --no-deps -c requirements.lock | grep '^pyfim' > requirements-peers.lock

.venv/runtime: pyproject.toml requirements.lock
	@$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else "Cometary needs Python 3.11 or newer: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements.lock
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@

.venv/dev: .venv/runtime requirements-dev.lock
	$(BIN)/pip install --quiet --no-compile -r requirements-dev.lock
	touch $@

# Needs a C compiler.
.venv/peers: .venv/dev requirements-peers.lock
	$(BIN)/pip install --quiet --no-compile -r requirements-peers.lock
	touch $@
