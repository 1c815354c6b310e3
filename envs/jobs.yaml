# The jobs' environment under `snakemake --sdm conda`. Snakemake itself is not needed here.
channels:
  - conda-forge
dependencies:
  - python=3.12
  - charset-normalizer>=3.3
  - cvxopt>=1.3.2
  - defusedxml>=0.7
  - matplotlib-base>=3.9
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2
  - pillow>=10
  - pingouin>=0.6
  - pyarrow>=17
  - python-calamine>=0.4
  - requests>=2.32
  - scipy>=1.13
  - statsmodels>=0.14.4
  - tqdm>=4.66
  - typst-py>=0.14
  - urllib3>=2.2
variables:
  FORWARDBUY_PYTHON: python  # in place of Snakemake's own; see workflow/rules/support/common.smk
