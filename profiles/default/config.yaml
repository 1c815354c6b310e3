# Snakemake applies this profile by itself.
rerun-incomplete: true # redo what a kill left half-written
scheduler: greedy # the default starts an integer-programming solver for every choice of jobs
max-checksum-file-size: 100MB # a larger input counts as changed when only its time has
# All but the caches, which Snakemake would keep in a home folder that may not be writable.
shared-fs-usage: [input-output, persistence, software-deployment, sources, storage-local-copies]
