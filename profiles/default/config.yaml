# Snakemake applies this profile by itself.
rerun-incomplete: true  # redo what a kill left half-written
force-use-threads: true  # each job forks its own process; a second Snakemake would only add time
scheduler: greedy  # the default starts an integer-programming solver for every choice of jobs
