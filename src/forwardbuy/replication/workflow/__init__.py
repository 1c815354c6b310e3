"""What the Snakefile and the scripts share. Nothing here imports Snakemake."""
