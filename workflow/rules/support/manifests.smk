# The record of a finished run, from which `forwardbuy audit` checks it.
#
# In:  the tables and figures that targets.smk lists, and the reports
# Out: results/manifest.json, and results/studies/manifest.json


from forwardbuy.replication.workflow.code import workflow_fingerprint


rule write_manifest:
    input:
        RECORDS_BEGUN,
        tables=all_tables,
        figures=all_figures(FIGURE_FORMATS),
        document="paper/replication.pdf",
    output:
        manifest="results/manifest.json",
    log:
        "logs/write_manifest.log",
    benchmark:
        "logs/times/write_manifest.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("write_manifest.py"),
        config=config_keys(*RECORDED_KEYS),
        workflow_code=workflow_fingerprint(ROOT),
        policy_code=extra_policies_hash,
        snakemake=versions()["snakemake"],
    message:
        "Writing the manifest"
    shell:
        "{params.command} --snakemake {params.snakemake:q}"
        " --config {params.config:q} --log {log:q}"


rule write_studies_manifest:
    input:
        RECORDS_BEGUN,
        tables=study_tables,
        figures=study_figures(FIGURE_FORMATS),
        document="paper/studies.pdf",
    output:
        manifest="results/studies/manifest.json",
    log:
        "logs/write_studies_manifest.log",
    benchmark:
        "logs/times/write_studies_manifest.tsv"
    conda:
        "../../../envs/jobs.yaml"
    params:
        **run_script("write_manifest.py"),
        config=config_keys(*RECORDED_KEYS),
        workflow_code=workflow_fingerprint(ROOT),
        policy_code=extra_policies_hash,
        snakemake=versions()["snakemake"],
    message:
        "Writing the studies' manifest"
    shell:
        "{params.command} --snakemake {params.snakemake:q}"
        " --config {params.config:q} --log {log:q}"
