PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL ?= $(BIN)/python -m pip install --quiet
CHIMERAX := .venv-chimerax
CHIMERAX_INSTALL = $(subst $(BIN),$(CHIMERAX)/bin,$(INSTALL))
# Its wheel exists for Python 3.11 on x86-64 Linux and on macOS.
CHIMERAX_FITS = $(filter 3.11-linux-x86_64 3.11-macosx%,$(shell $(PYTHON) -c \
	'import sysconfig as s; print(s.get_python_version(), s.get_platform(), sep="-")'))
RELEASE := .venv-release
DEMO := .venv-demo
DEMO_INSTALL = $(subst $(BIN),$(DEMO)/bin,$(INSTALL))
MICROMAMBA := $(shell command -v micromamba)
MSMS := $(if $(MICROMAMBA),$(BIN)/msms)
FPOCKET := $(if $(MICROMAMBA),$(BIN)/fpocket)
CXX_SOURCES = $(shell find core/kernels tests -name '*.cpp' -o -name '*.hpp')

.PHONY: stress build chimerax bundle demo docs gallery release test test-windows test-install bench lint format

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

# Peers for tests and benchmarks. Without micromamba, they look for these on the PATH.
$(BIN)/msms: PACKAGE = msms=2.6.1
$(BIN)/fpocket: PACKAGE = fpocket=4.2.3
$(BIN)/msms $(BIN)/fpocket: | $(BIN)/python
	micromamba create --yes --quiet --prefix $(abspath $(VENV))/$(@F) \
		--override-channels --channel conda-forge $(PACKAGE)
	ln -sf ../$(@F)/bin/$(@F) $@

bundle: build
	$(BIN)/python plugin/bundle.py dist

# Only molpeel and PyMOL, built the quickest way. Their packages arrive while the kernels compile.
$(DEMO)/installed: pyproject.toml $(shell find core plugin -type f -not -name '*.pyc')
	$(PYTHON) -m venv $(DEMO)
	$(DEMO_INSTALL) --no-compile $(shell grep ^pymol requirements-dev.txt) scipy & packages=$$!; \
	SKBUILD_CMAKE_DEFINE='CMAKE_UNITY_BUILD=ON;CMAKE_CXX_FLAGS_RELEASE=-O1 -DNDEBUG' \
	$(DEMO_INSTALL) --no-compile --no-deps . && wait $$packages
	touch $@

demo: $(DEMO)/installed
	$(DEMO)/bin/python plugin/demo.py demo.png

docs: build
	$(BIN)/mkdocs build

gallery: build
	$(BIN)/python docs/gallery.py

test: build $(if $(CI)$(CHIMERAX_FITS),chimerax) $(MSMS)
	$(BIN)/pytest -n 2

$(RELEASE)/requirements: release/requirements.txt
	$(PYTHON) -m venv $(RELEASE)
	$(subst $(BIN),$(RELEASE)/bin,$(INSTALL)) --no-compile -r $<
	touch $@

release: $(RELEASE)/requirements
	$(RELEASE)/bin/python -m release dist

test-windows: $(RELEASE)/requirements
	$(RELEASE)/bin/python -m pytest tests/install/quick_windows.py

test-install: release
	$(RELEASE)/bin/python -m pytest --verbose tests/install/check_*.py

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

bench: chimerax $(MSMS) $(FPOCKET)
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
