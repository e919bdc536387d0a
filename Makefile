PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL ?= $(BIN)/python -m pip install --quiet
CHIMERAX := .venv-chimerax
CHIMERAX_INSTALL = $(subst $(BIN),$(CHIMERAX)/bin,$(INSTALL))
# Its wheel exists for Python 3.11 on x86-64 Linux and on macOS.
CHIMERAX_FITS = $(filter 3.11-linux-x86_64 3.11-macosx%,$(shell $(PYTHON) -c \
	'import sysconfig as s; print(s.get_python_version(), s.get_platform(), sep="-")'))
MSMS := $(if $(shell command -v micromamba),$(BIN)/msms)
CXX_SOURCES = $(shell find core/kernels tests -name '*.cpp' -o -name '*.hpp')

.PHONY: stress build chimerax bundle demo gallery test test-install bench lint format

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/requirements: requirements-dev.txt | $(BIN)/python
	$(INSTALL) -r requirements-dev.txt
	touch $@

build: $(VENV)/requirements
	PATH="$(abspath $(BIN)):$$PATH" SKBUILD_BUILD_DIR=build/kernels \
	SKBUILD_CMAKE_DEFINE=MOLPEEL_STRICT=ON $(INSTALL) --no-build-isolation --editable .
	$(BIN)/python -m compileall -q core/molpeel

# ChimeraX brings its own NumPy and SciPy. The rest, molpeel's kernels included, comes from $(VENV).
$(CHIMERAX)/requirements: tests/hosts/requirements-chimerax.txt | $(BIN)/python
	$(BIN)/python -m venv $(CHIMERAX)
	$(CHIMERAX_INSTALL) --no-deps chimerax==0.1.71
	$(CHIMERAX_INSTALL) -r $<
	$(BIN)/python -c 'import site; print(f"import site; site.addsitedir({site.getsitepackages()[0]!r})")' \
		> $(CHIMERAX)/lib/python3.11/site-packages/molpeel-build.pth
	touch $@

chimerax: build $(CHIMERAX)/requirements

# The real MSMS, a peer for tests and benchmarks. Without micromamba, they look for it on the PATH.
$(BIN)/msms: | $(BIN)/python
	micromamba create --yes --quiet --prefix $(abspath $(VENV))/msms \
		--override-channels --channel conda-forge msms=2.6.1
	ln -sf ../msms/bin/msms $@

bundle: build
	$(BIN)/python plugin/bundle.py dist

demo: build
	$(BIN)/python plugin/demo.py demo.png

gallery: build
	$(BIN)/python docs/gallery.py

test: build $(if $(CI)$(CHIMERAX_FITS),chimerax) $(MSMS)
	$(BIN)/pytest -n 2

test-install: $(VENV)/requirements
	$(BIN)/pytest tests/install/check_installs.py

# A long run of hard clusters, under the address and undefined-behaviour sanitizers.
SEEDS ?= 0 100000
stress: VENV = .venv-stress
stress:
	test -d $(VENV) || $(PYTHON) -m venv $(VENV)
	SKBUILD_CMAKE_DEFINE=MOLPEEL_SANITIZE=ON SKBUILD_BUILD_DIR=build/stress \
	$(VENV)/bin/python -m pip install --quiet .
	ASAN_OPTIONS=detect_leaks=0 \
	LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
	$(VENV)/bin/python tests/clusters.py $(SEEDS)

bench: chimerax $(MSMS)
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
