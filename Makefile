PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL ?= $(BIN)/python -m pip install --quiet
CHIMERAX := .venv-chimerax
CHIMERAX_INSTALL = $(subst $(BIN),$(CHIMERAX)/bin,$(INSTALL))
CXX_SOURCES = $(shell find core/kernels tests -name '*.cpp' -o -name '*.hpp')

.PHONY: build chimerax test bench lint format

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/requirements: requirements-dev.txt | $(BIN)/python
	$(INSTALL) -r requirements-dev.txt
	touch $@

build: $(VENV)/requirements
	PATH="$(abspath $(BIN)):$$PATH" SKBUILD_BUILD_DIR=build/kernels \
	SKBUILD_CMAKE_DEFINE=MOLPEEL_STRICT=ON $(INSTALL) --no-build-isolation --editable .

# ChimeraX brings its own NumPy and SciPy. The rest, molpeel's kernels included, comes from $(VENV).
$(CHIMERAX)/requirements: tests/hosts/requirements-chimerax.txt | $(BIN)/python
	$(BIN)/python -m venv $(CHIMERAX)
	$(CHIMERAX_INSTALL) --no-deps chimerax==0.1.71
	$(CHIMERAX_INSTALL) -r $<
	$(BIN)/python -c 'import site; print(f"import site; site.addsitedir({site.getsitepackages()[0]!r})")' \
		> $(CHIMERAX)/lib/python3.11/site-packages/molpeel-build.pth
	touch $@

chimerax: build $(CHIMERAX)/requirements

test: build
	$(BIN)/pytest -n 2

bench: chimerax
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
