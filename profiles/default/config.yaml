# Snakemake applies this profile by itself.
rerun-incomplete: true  # redo what a kill left half-written
scheduler: greedy  # the default starts an integer-programming solver for every choice of jobs
