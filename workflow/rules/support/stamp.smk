# Has files made again where Snakemake's records cannot tell whether they are out of date.
#
# In:  the outputs of all the rules before it, so this file is included last
# Out: the stamp RECORDS_BEGUN, which every rule with an output lists among its inputs

from forwardbuy.replication.workflow.stamp import (
    new_file,
    outputs_fingerprint,
    stamp_holds,
)

RULE_OUTPUTS = outputs_fingerprint(
    each.output for each in workflow.rules if each not in IMPORTING_RULES
)

# A job renews the stamp, so that a dry run does not.
if not stamp_holds(run_folder() / RECORDS_BEGUN, RULE_OUTPUTS, run_folder()):

    rule begin_records:
        input:
            # Without records, a newer input is Snakemake's only reason to run a job.
            lambda wildcards: new_file(),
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
