# Builds the downloads, tests on each system, and attaches the downloads to a tag's release.
# This workflow passes actionlint, but has not run.
name: release

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-24.04
    env:
      MOLPEEL_URL: ${{ github.server_url }}/${{ github.repository }}
      MOLPEEL_EMAIL: ${{ vars.MOLPEEL_EMAIL }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: mamba-org/setup-micromamba@v2
      - run: make release
      - uses: actions/upload-artifact@v4
        with:
          name: dist
          path: dist

  test:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, ubuntu-24.04-arm, windows-2022, macos-15, macos-15-intel]
        python: ["3.10", "3.11", "3.x"]
        kernels: [released]
        include:
          - { system: ubuntu-24.04, python: "3.12", kernels: native }
          - { system: windows-2022, python: "3.12", kernels: native }
          - { system: macos-15, python: "3.12", kernels: native }
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - uses: actions/download-artifact@v4
        with:
          name: dist
          path: dist
      - name: Install the wheel that users download
        if: matrix.kernels == 'released'
        run: |
          python -m pip install --no-index --no-deps --only-binary :all: --find-links dist molpeel
          python -m pip install molpeel
      - name: Build with this system's own compiler
        if: matrix.kernels == 'native'
        run: python -m pip install dist/molpeel-*.tar.gz
      - run: python tests/install/main_jobs.py
      - run: python -m pip install pytest hypothesis psutil trimesh
      - name: Take PyMOL's example structures, which are the same on every system
        run: |
          python -m pip install --no-deps --target examples --python-version 3.11 \
            --platform win_amd64 pymol-open-source==3.2.0a0
      - run: python -m pytest -o pythonpath="tests examples" @tests/install/essentials.txt
      - run: python -m pytest -o pythonpath="tests examples" @tests/install/system.txt

  publish:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: dist
          path: dist
      - run: |
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --generate-notes
          gh release upload "$GITHUB_REF_NAME" dist/* --clobber
