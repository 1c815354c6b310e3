PYTHON ?= python3
VENV ?= .venv
CORES ?= 8

# A backslash before each space serves both make and the shell.
ESCAPED_VENV := $(subst $() ,\ ,$(VENV))
BIN := $(ESCAPED_VENV)/bin
RUNTIME := $(ESCAPED_VENV)/.runtime
DEVELOPMENT := $(ESCAPED_VENV)/.installed

# pip would compile every module, one at a time. Python compiles the few that are used, and must be
# free to keep the result, or every run would pay for it again.
unexport PYTHONDONTWRITEBYTECODE
INSTALL := $(BIN)/python -m pip install --quiet --no-deps --no-compile
INSTALL_LOCKED := $(INSTALL) --require-hashes --requirement
PYTEST := $(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile
LOCK := uv pip compile --quiet --universal --generate-hashes --no-header --python-version 3.11

.PHONY: all install test test-slow live benchmark lint lock clean

all: $(RUNTIME)
	$(BIN)/snakemake --cores $(CORES) $(ARGS)

install: $(DEVELOPMENT)  # compiles ahead, since what runs next may be unable to write here
	$(BIN)/python -m compileall -q -j 0 -x 'site-packages/.*/tests/' $(ESCAPED_VENV)/lib

# pip comes first: the one bundled with Python 3.11 is far slower at reading an index.
$(RUNTIME): envs/pip.lock envs/runtime.lock pyproject.toml
	@test -x $(BIN)/pip || { $(PYTHON) envs/check_platform.py && $(PYTHON) -m venv $(ESCAPED_VENV); }
	$(INSTALL_LOCKED) envs/pip.lock
	$(INSTALL_LOCKED) envs/runtime.lock || { $(BIN)/python envs/check_platform.py; exit 1; }
	$(INSTALL) --no-build-isolation --editable .
	@touch "$@"

$(DEVELOPMENT): $(RUNTIME) envs/requirements.lock
	$(INSTALL_LOCKED) envs/requirements.lock
	@touch "$@"

test: $(DEVELOPMENT)
	$(PYTEST) -m 'not slow and not live'

test-slow: $(DEVELOPMENT)
	$(PYTEST) -m slow

live: $(DEVELOPMENT)  # contacts the real providers
	$(BIN)/python -m pytest -m live --tb=line --capture=no

benchmark: all install
	$(BIN)/python -m benchmarks

lint: $(DEVELOPMENT)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

lock:  # needs uv
	$(LOCK) --all-extras pyproject.toml -o envs/requirements.lock
	printf 'editables\nhatchling\n' | $(LOCK) --no-annotate --extra slurm pyproject.toml - \
		--constraint envs/requirements.lock -o envs/runtime.lock
	echo pip | $(LOCK) --no-annotate - -o envs/pip.lock

clean:  # keeps data/raw/
	find results figures -mindepth 1 ! -name README.md -delete
	rm -rf logs .snakemake paper/*.pdf
