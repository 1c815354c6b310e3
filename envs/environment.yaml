# In the repository's root:
#   conda env create -f envs/environment.yaml && conda activate forwardbuy && pip install --no-deps .
# Then run plain `snakemake --cores 8`. This holds Snakemake too; `--sdm conda` builds jobs.yaml.
name: forwardbuy
channels:
  - conda-forge
dependencies:
  - python=3.12
  - pip
  - pip:
      - -r requirements.lock
