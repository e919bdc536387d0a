PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL ?= $(BIN)/python -m pip install --quiet
CXX_SOURCES = $(shell find core/kernels tests -name '*.cpp' -o -name '*.hpp')

.PHONY: build test bench lint format

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/requirements: requirements-dev.txt | $(BIN)/python
	$(INSTALL) -r requirements-dev.txt
	touch $@

build: $(VENV)/requirements
	PATH="$(abspath $(BIN)):$$PATH" SKBUILD_BUILD_DIR=build/kernels \
	SKBUILD_CMAKE_DEFINE=MOLPEEL_STRICT=ON $(INSTALL) --no-build-isolation --editable .

test: build
	$(BIN)/pytest -n 2

bench: build
	$(BIN)/python -m benchmarks

lint: build
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/clang-format --dry-run --Werror $(CXX_SOURCES)

format: $(VENV)/requirements
	$(BIN)/ruff check --fix-only --quiet .
	$(BIN)/ruff format --quiet .
	$(BIN)/clang-format -i $(CXX_SOURCES)
