PYTHON ?= python3
VENV ?= .venv
CORES ?= 8
BIN := $(VENV)/bin
READY := $(VENV)/.installed

.PHONY: all install test live benchmark lint lock clean

all: $(READY)
	$(BIN)/snakemake --cores $(CORES) $(ARGS)

install: $(READY)

$(READY): envs/requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("forwardbuy needs Python 3.11 or later; name one, as in: make PYTHON=python3.12")'
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --require-hashes -r envs/requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

test: $(READY)
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

live: $(READY)  # contacts the real providers
	$(BIN)/python -m pytest -m live --tb=line

benchmark: all
	$(BIN)/python -m benchmarks

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

lock:  # needs uv
	uv pip compile --quiet --universal --generate-hashes --no-header --python-version 3.11 \
		--all-extras pyproject.toml -o envs/requirements.lock

clean:  # keeps data/raw/
	find results figures -mindepth 1 ! -name README.md -delete
	rm -rf logs .snakemake paper/*.pdf
