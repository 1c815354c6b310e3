# From the providers' files to real prices.

SERIES = {"deflator": SETTINGS.deflator, **COMMODITIES}
REPORTING = any(word.split("=")[0] == "--report" for word in sys.argv)
SAVED_BY_HAND = [*fetch_options(SETTINGS).raw_files, STORE]
OWN_FILES = [source.file for source in SERIES.values()]


# The files in data/raw/ are not outputs: Snakemake would delete them when the job starts.
checkpoint fetch_prices:
    output:
        fetched=fetch_marker(SERIES),
        sources="results/sources/sources.csv",
        series=expand("results/sources/{series}.csv", series=SERIES),
    log:
        "logs/fetch_prices.log",
    localrule: True
    params:
        step(
            "fetch_prices",
            "deflator",
            "commodities",
            *FETCH_KEYS,
            watched=stamps(*SAVED_BY_HAND, *OWN_FILES),
        ),
        token=fetch_token(SETTINGS.refresh, REPORTING),
    run:
        # `refresh` is no parameter, or the run after a refresh would fetch again.
        run_step(
            rule,
            wildcards,
            input,
            output,
            log,
            token=params.token,
            refresh=SETTINGS.refresh,
        )


rule deflate_prices:
    input:
        quotes=after_fetch("results/sources/{commodity}.csv"),
        deflator=after_fetch("results/sources/deflator.csv"),
    output:
        prices="results/{commodity}/prices.csv",
    log:
        "logs/{commodity}/deflate_prices.log",
    params:
        step("deflate_prices", "deflator.base_month", *own("scale", "windows")),
    run:
        run_step(rule, wildcards, input, output, log)
