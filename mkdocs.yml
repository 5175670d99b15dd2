# Built by scripts/site, which adds KaTeX.
site_name: superdc
site_dir: build-site
use_directory_urls: false
theme:
  name: material
  font: false
  features: [navigation.sections]
hooks: [scripts/lib/site_hooks.py]
extra_css: [katex/katex.min.css]
extra_javascript: [katex/katex.min.js, mathematics.js]
markdown_extensions:
  - toc: {permalink: true}
  - pymdownx.arithmatex: {generic: true}
  - pymdownx.highlight
  - pymdownx.superfences
nav:
  - Start: [index.md, installing.md, tutorial.md]
  - How to: [constructors.md, parts.md, pencils.md, diagonals.md, svd.md, small-numbers.md, bindings.md, lapack-drop-in.md, distributed.md]
  - Reference: [c-reference.md, python-reference.md, command.md, accuracy.md, file-format.md, changelog.md]
  - Explanation: [methods.md, performance.md, papers.md]
  - Development: [architecture.md, contributing.md]
