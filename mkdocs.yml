site_name: UCF
site_description: Anomaly detection with a univariate Christoffel function, and its benchmark
site_dir: build/site
use_directory_urls: false  # so that links work when the site is opened from a folder

nav:
  - Home: index.md
  - Tutorials:
      - Find anomalies in your file: tutorials/find-anomalies.md
      - Rank your detector: tutorials/rank-your-detector.md
      - Run the paper on a cluster: tutorials/cluster.md
  - Finding anomalies:
      - The check command: check.md
      - The detect command: detect.md
      - The score command: score.md
      - Reading files: files.md
      - CellUCF: cells.md
      - TabularUCF: tabular.md
      - UCF and UCG in Python: estimator.md
      - The defaults of UCF: default.md
  - How UCF works:
      - Theory: theory.md
      - Algorithm: algorithm.md
      - Performance: performance.md
  - Running benchmarks:
      - Sweeps: sweep.md
      - Slurm: slurm.md
      - Datasets: datasets.md
      - Baselines: baselines.md
      - Adding a detector: extending.md
  - Results:
      - Reference results: results.md
      - Reproducing the paper: reproduction.md
      - Tables and reports: analysis.md
      - Run records: records.md
  - API:
      - ucf: api/ucf.md
      - baselines: api/baselines.md
      - runners: api/runners.md
      - analysis: api/analysis.md
      - benchdata: api/benchdata.md

# With --strict, each of these fails the build.
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false  # the reader's own fonts: the site loads nothing from another host
  icon:
    logo: material/chart-scatter-plot
  features:
    - content.code.copy
    - navigation.footer
    - navigation.sections
    - search.highlight
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      toggle: {icon: material/weather-night, name: Switch to dark mode}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      toggle: {icon: material/weather-sunny, name: Switch to light mode}

extra_css: [site.css]

markdown_extensions:
  - admonition
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3
      # GitHub's rule, so that a link to a heading works there and here.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

watch: [analysis, baselines, benchdata, runners, ucf]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            docstring_section_style: list
            filters: public  # a package's __all__, and no name with a leading underscore
            inherited_members: true
            preload_modules: [ucf]  # the baselines inherit their methods from it
            members_order: [__all__, source]
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_toc_entry: false
            show_source: false
            show_docstring_modules: false
            show_symbol_type_heading: true
