# Every figure, as PDF and PNG.


rule draw_diagrams:
    input:
        begun=".snakemake/records_begun",
    output:
        original=[
            "figures/fig01_original_algorithm.pdf",
            report(
                "figures/fig01_original_algorithm.png",
                caption="../report/original_algorithm.rst",
                category="Figures",
            ),
        ],
        loop=[
            "figures/fig02_monthly_loop.pdf",
            report(
                "figures/fig02_monthly_loop.png",
                caption="../report/monthly_loop.rst",
                category="Figures",
            ),
        ],
        revised=[
            "figures/fig03_revised_algorithm.pdf",
            report(
                "figures/fig03_revised_algorithm.png",
                caption="../report/revised_algorithm.rst",
                category="Figures",
            ),
        ],
    log:
        "logs/draw_diagrams.log",
    benchmark:
        "logs/times/draw_diagrams.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        python=python_command,
        script=script_path("draw_diagrams.py"),
        code=code_hash("draw_diagrams.py"),
    message:
        "Drawing Figures 1 to 3"
    shell:
        "{params.python} {params.script:q}"
        " --out-original {output.original:q}"
        " --out-loop {output.loop:q}"
        " --out-revised {output.revised:q}"
        " --log {log:q}"


# A rule for each commodity, since the figures' numbers follow from it: fig04_wti_prices to
# fig08_wti_weight_variance, fig09 to fig13 for aluminium, and extra_<commodity>_prices for others.
for commodity in SETTINGS.commodities:
    prices, costs, histograms, weight_costs, weight_variance = figure_stems(commodity)

    rule:
        name:
            f"plot_commodity_{commodity}"
        input:
            prices=f"results/{commodity}/prices.csv",
            summary=f"results/{commodity}/evaluation/summary.csv",
            costs=f"results/{commodity}/evaluation/costs.csv",
            weights=f"results/{commodity}/risk_weights.csv",
            normality=f"results/{commodity}/statistics/normality.csv",
            timeline=f"results/{commodity}/timeline.csv",
        output:
            prices=[
                f"figures/{prices}.pdf",
                report(
                    f"figures/{prices}.png",
                    caption="../report/prices.rst",
                    category="Figures",
                ),
            ],
            costs=[
                f"figures/{costs}.pdf",
                report(
                    f"figures/{costs}.png",
                    caption="../report/costs.rst",
                    category="Figures",
                ),
            ],
            histograms=[
                f"figures/{histograms}.pdf",
                report(
                    f"figures/{histograms}.png",
                    caption="../report/histograms.rst",
                    category="Figures",
                ),
            ],
            weight_costs=[
                f"figures/{weight_costs}.pdf",
                report(
                    f"figures/{weight_costs}.png",
                    caption="../report/weight_costs.rst",
                    category="Figures",
                ),
            ],
            weight_variance=[
                f"figures/{weight_variance}.pdf",
                report(
                    f"figures/{weight_variance}.png",
                    caption="../report/weight_variance.rst",
                    category="Figures",
                ),
            ],
            timeline=[
                f"figures/timeline_{commodity}.pdf",
                report(
                    f"figures/timeline_{commodity}.png",
                    caption="../report/timeline.rst",
                    category="Evidence",
                ),
            ],
        log:
            f"logs/plot_commodity_{commodity}.log",
        benchmark:
            f"logs/times/plot_commodity_{commodity}.tsv"
        conda:
            "../../envs/jobs.yaml"
        params:
            commodity=commodity,
            config=config_keys(
                "deflator.base_month",
                f"commodities.{commodity}.label",
                f"commodities.{commodity}.unit",
                f"commodities.{commodity}.windows",
            ),
            python=python_command,
            script=script_path("plot_commodity.py"),
            code=code_hash("plot_commodity.py"),
        message:
            "Drawing the figures of {params.commodity}"
        shell:
            "{params.python} {params.script:q}"
            " --commodity {params.commodity:q}"
            " --prices {input.prices:q}"
            " --summary {input.summary:q}"
            " --costs {input.costs:q}"
            " --weights {input.weights:q}"
            " --normality {input.normality:q}"
            " --timeline {input.timeline:q}"
            " --out-prices {output.prices:q}"
            " --out-costs {output.costs:q}"
            " --out-histograms {output.histograms:q}"
            " --out-weight-costs {output.weight_costs:q}"
            " --out-weight-variance {output.weight_variance:q}"
            " --out-timeline {output.timeline:q}"
            " --config {params.config:q} --log {log:q}"


rule plot_extra_policies:
    input:
        fits=for_each_commodity("results/{commodity}/fits.csv"),
        weights=for_each_commodity("results/{commodity}/risk_weights.csv"),
    output:
        figure=[
            "figures/extra_policies.pdf",
            report(
                "figures/extra_policies.png",
                caption="../report/extra_policies.rst",
                category="Figures",
            ),
        ],
    log:
        "logs/plot_extra_policies.log",
    benchmark:
        "logs/times/plot_extra_policies.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        config=config_keys("commodities.*.label", "extra_policies"),
        python=python_command,
        script=script_path("plot_extra_policies.py"),
        code=code_hash("plot_extra_policies.py"),
    message:
        "Drawing the extra policies"
    shell:
        "{params.python} {params.script:q}"
        " --fits {input.fits:q}"
        " --weights {input.weights:q}"
        " --out-figure {output.figure:q}"
        " --config {params.config:q} --log {log:q}"


rule plot_evidence:
    input:
        tuning=for_each_commodity("results/{commodity}/tuning/summary.csv"),
        weights=for_each_commodity("results/{commodity}/risk_weights.csv"),
        fits=for_each_commodity("results/{commodity}/fits.csv"),
        holding=for_each_commodity("results/{commodity}/holding.csv"),
        break_even=for_each_commodity("results/{commodity}/break_even.csv"),
        repeats=for_each_commodity("results/{commodity}/seeds.csv"),
        claims=ROOT / "config/claims.csv",
    output:
        cross_validation=[
            "figures/cross_validation.pdf",
            report(
                "figures/cross_validation.png",
                caption="../report/cross_validation.rst",
                category="Figures",
            ),
        ],
        look_ahead=[
            "figures/look_ahead.pdf",
            report(
                "figures/look_ahead.png",
                caption="../report/look_ahead.rst",
                category="Evidence",
            ),
        ],
        holding_costs=[
            "figures/holding.pdf",
            report(
                "figures/holding.png",
                caption="../report/holding.rst",
                category="Evidence",
            ),
        ],
        seeds=[
            "figures/seeds.pdf",
            report(
                "figures/seeds.png", caption="../report/seeds.rst", category="Evidence"
            ),
        ],
    log:
        "logs/plot_evidence.log",
    benchmark:
        "logs/times/plot_evidence.tsv"
    conda:
        "../../envs/jobs.yaml"
    params:
        config=config_keys(
            "commodities.*.label", "risk_weights", "holding_rate", "holding_base"
        ),
        python=python_command,
        script=script_path("plot_evidence.py"),
        code=code_hash("plot_evidence.py"),
    message:
        "Drawing the cross-validation, the two fits, the holding costs and the seeds"
    shell:
        "{params.python} {params.script:q}"
        " --tuning {input.tuning:q}"
        " --weights {input.weights:q}"
        " --fits {input.fits:q}"
        " --holding {input.holding:q}"
        " --break-even {input.break_even:q}"
        " --repeats {input.repeats:q}"
        " --claims {input.claims:q}"
        " --out-cross-validation {output.cross_validation:q}"
        " --out-look-ahead {output.look_ahead:q}"
        " --out-holding-costs {output.holding_costs:q}"
        " --out-seeds {output.seeds:q}"
        " --config {params.config:q} --log {log:q}"
