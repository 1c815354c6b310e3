# From the providers' files to real prices.

SOURCES = series_sources(SETTINGS)
REPORTING = any(word.split("=")[0] == "--report" for word in sys.argv)
FETCH_OPTIONS = fetch_options(SETTINGS, str(ROOT / "data" / "snapshot"))
OWN_FILES = [source["file"] for source in SOURCES.values()]


# The files in data/raw/ are not outputs: Snakemake would delete them when the job starts.
checkpoint fetch_prices:
    output:
        sources="results/sources/sources.csv",
        series=expand("results/sources/{series}.csv", series=SOURCES),
    log:
        "logs/fetch_prices.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("fetch_prices"),
        sources=SOURCES,
        options=FETCH_OPTIONS,
        saved_by_hand=file_stamps([*FETCH_OPTIONS["raw_files"], "data/raw", *OWN_FILES]),
        token=fetch_token("data/raw", SETTINGS["refresh"], REPORTING),
    script:
        "../../scripts/fetch_prices.py"


rule deflate_prices:
    input:
        unpack(quotes),
    output:
        "results/{commodity}/prices.csv",
    log:
        "logs/{commodity}/deflate_prices.log",
    conda:
        ENVIRONMENT
    params:
        code=code("deflate_prices"),
        base_month=SETTINGS["deflator"]["base_month"],
        scale=of_commodity("scale"),
        windows=of_commodity("windows"),
    script:
        "../../scripts/deflate_prices.py"
