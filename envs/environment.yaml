# In the repository's root:
#   conda env create -f envs/environment.yaml && conda activate forwardbuy && pip install --no-deps .
# Then run plain `snakemake --cores 8`. No rule has an environment of its own for `--sdm conda`.
name: forwardbuy
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - pip
  - pip:
      - -r requirements.lock
