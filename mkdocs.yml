site_name: molpeel
strict: true
use_directory_urls: false  # so that the pages also open from a folder
exclude_docs: "*.py"
hooks: [docs/hooks.py]

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: readthedocs
  highlightjs: false
extra_css: [site.css]

markdown_extensions:
  - toc: {permalink: true, toc_depth: 3}

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [core]
          options:
            docstring_style: numpy
            docstring_section_style: list
            docstring_options: {warnings: false}
            filters: ["!^_"]
            heading_level: 3
            inherited_members: true
            show_bases: false
            show_root_heading: true
            show_root_full_path: false
            show_source: false

nav:
  - Start:
      - molpeel: index.md
      - install.md
      - gallery.md
      - Tutorial for PyMOL: tutorials/pymol.md
      - Tutorial for ChimeraX: tutorials/chimerax.md
      - Tutorial for Python: tutorials/python.md
  - Where it runs: [pymol.md, chimerax.md, shell.md, library.md, msms.md]
  - What it does:
      - surfaces.md
      - pockets.md
      - interfaces.md
      - maps.md
      - patches.md
      - features.md
      - trajectories.md
      - colouring.md
      - files.md
  - Reference:
      - reference/commands.md
      - reference/library.md
      - glossary.md
      - differences.md
      - methods.md
      - performance.md
      - limits.md
  - For developers: [contributing.md, architecture.md, releasing.md]
