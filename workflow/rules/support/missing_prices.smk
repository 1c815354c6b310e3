# Lets a run go on without a commodity whose prices cannot be had.
#
# In:  results/sources/sources.csv
# Out: a copy of it, from which the other rules learn which commodities have prices


# Only for a commodity without a snapshot: its jobs are planned once it is known to have prices.
if may_lack_prices(SETTINGS):

    checkpoint list_series:
        input:
            RECORDS_BEGUN,
            sources="results/sources/sources.csv",
        output:
            listed=".snakemake/listed_series.csv",
        log:
            "logs/list_series.log",
        benchmark:
            "logs/times/list_series.tsv"
        localrule: True
        conda:
            "../../../envs/jobs.yaml"
        message:
            "Listing the series that have prices"
        shell:
            "cp {input.sources:q} {output.listed:q} 2> {log:q}"
