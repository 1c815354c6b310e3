# From the providers' files to real prices.
#
# In:  downloads, files saved by hand, or data/snapshot/
# Out: results/sources/, and results/<commodity>/prices.csv


# The files in data/raw/ are not outputs: Snakemake would delete them when the job starts.
rule fetch_prices:
    input:
        RECORDS_BEGUN,
    output:
        sources="results/sources/sources.csv",
        series=expand(
            "results/sources/{series}.csv", series=["deflator", *SETTINGS.commodities]
        ),
    log:
        "logs/fetch_prices.log",
    benchmark:
        "logs/times/fetch_prices.tsv"
    localrule: True
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("fetch_prices.py"),
        config=config_keys(
            "deflator", *SOURCE_KEYS, *FETCH_KEYS, "refresh", "accept_prices"
        ),
        saved_files=saved_files,
        refreshed_at=time.time() if SETTINGS.refresh else None,
    message:
        "Fetching the prices"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"


rule deflate_prices:
    input:
        RECORDS_BEGUN,
        quotes="results/sources/{commodity}.csv",
        deflator="results/sources/deflator.csv",
    output:
        prices="results/{commodity}/prices.csv",
    log:
        "logs/deflate_prices_{commodity}.log",
    benchmark:
        "logs/times/deflate_prices_{commodity}.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("deflate_prices.py"),
        config=config_keys(
            "deflator.base_month",
            "commodities.{commodity}.scale",
            "commodities.{commodity}.windows",
        ),
    message:
        "Deflating the prices of {wildcards.commodity}"
    shell:
        "{params.command} --config {params.config:q} --log {log:q}"
