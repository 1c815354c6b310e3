# conda env create -f envs/environment.yaml && conda activate forwardbuy && pip install --no-deps .
name: forwardbuy
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - pip
  - pip:
      - -r requirements.lock
