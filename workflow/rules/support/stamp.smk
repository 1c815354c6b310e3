# Snakemake keeps a record of the config that made each file, and reruns a job when that changes.
# If its records are lost, or a rule has gained an output, it takes old files to be up to date.
# So every rule that makes a result reads a small file, the stamp. Renewing it reruns them all.
# A sweep has a stamp of its own, so that it never makes a finished run due again.
#
# In:  the outputs of all the other rules, so this file is included last
# Out: the stamps RECORDS_BEGUN and SWEEP_BEGUN

from forwardbuy.replication.workflow.stamp import (
    outputs_fingerprint,
    stamp_holds,
)

RULE_OUTPUTS = outputs_fingerprint(
    each.output for each in workflow.rules if each not in IMPORTING_RULES
)


# A job renews the stamp, so that a dry run does not.
if not stamp_holds(run_folder(), RECORDS_BEGUN, "logs/begin_records.log", RULE_OUTPUTS):

    rule begin_records:
        input:
            newer_than_any_output,
        output:
            RECORDS_BEGUN,
        log:
            "logs/begin_records.log",
        benchmark:
            "logs/times/begin_records.tsv"
        localrule: True
        conda:
            "../../../envs/jobs.yaml"
        params:
            stamp=f"{RULE_OUTPUTS} {time.time()}",
        message:
            "Beginning the records of this folder"
        shell:
            "echo {params.stamp:q} > {output:q} 2> {log:q}"


if not stamp_holds(run_folder(), SWEEP_BEGUN, "logs/begin_sweep.log", RULE_OUTPUTS):

    rule begin_sweep:
        input:
            newer_than_any_output,
        output:
            SWEEP_BEGUN,
        log:
            "logs/begin_sweep.log",
        benchmark:
            "logs/times/begin_sweep.tsv"
        localrule: True
        conda:
            "../../../envs/jobs.yaml"
        params:
            stamp=f"{RULE_OUTPUTS} {time.time()}",
        message:
            "Beginning the records of the sweep"
        shell:
            "echo {params.stamp:q} > {output:q} 2> {log:q}"
