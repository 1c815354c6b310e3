# snakemake --workflow-profile profiles/slurm. docs/scale.md explains it.
executor: slurm
jobs: 100
latency-wait: 60
rerun-incomplete: true
scheduler: greedy
max-checksum-file-size: 100MB

# Add slurm_account and slurm_partition here if your cluster needs them.
# Give each runtime a unit: Snakemake 9.16.3 to 9.19 read a bare number as seconds.
default-resources:
  mem_mb: 600
  runtime: "5m"

set-resources:
  draw_demands: { mem_mb: 1200 }
  simulate_policies: { mem_mb: 1200 }
  compare_fits: { mem_mb: 1200 }
  trace_savings: { mem_mb: 1200 }
  probe_forecasts: { mem_mb: 1200 }
  test_robustness: { mem_mb: 1200 }
  vary_history: { mem_mb: 1200 }
  shuffle_prices: { mem_mb: 1200, runtime: "15m" }
  draw_walks: { mem_mb: 1200, runtime: "15m" }
  attribute_savings: { mem_mb: 1200 }
  test_costs: { mem_mb: 1000 }
  typeset_report: { mem_mb: 1000 }
  write_manifest: { mem_mb: 1000 }
  simulate_at_scale: { mem_mb: 2000, runtime: "30m" }
  run_sweep_cell: { mem_mb: 2000, runtime: "30m" }
  simulate_literally: { runtime: "45m" }
  run_readings: { runtime: "15m" }
  run_panel: { runtime: "15m" }
  run_pricings: { runtime: "15m" }
  run_spot_pricings: { runtime: "15m" }
  run_price_risk: { runtime: "15m" }
  run_myopia: { mem_mb: 1000 }

# Jobs of a few seconds share one submission.
groups:
  deflate_prices: prepare
  fit_forecasts: prepare
  solve_programs: prepare
  cross_validate: statistics
  test_costs: statistics
  audit_ledger: checks
  compare_fits: checks
  trace_savings: checks
  probe_forecasts: checks
  test_robustness: checks
  vary_history: checks
  shuffle_prices: checks
  draw_walks: checks
  attribute_savings: checks
  vary_golabi_window: checks
  repeat_seeds: seeds
  check_audit: verdict
  judge_claims: verdict
  diagnose_claims: verdict
  collect_headlines: verdict
  draw_diagrams: figures
  plot_prices: figures
  plot_costs: figures
  plot_histograms: figures
  plot_weight_costs: figures
  plot_weight_variance: figures
  plot_attribution: figures
  plot_walks: figures
  plot_timeline: figures
  plot_cross_validation: figures
  plot_look_ahead: figures
  plot_holding: figures
  plot_history: figures
  plot_placebo: figures
  plot_seeds: figures
  plot_extra_policies: figures
  plot_sweep: figures
  plot_readings: study_figures
  plot_panel: study_figures
  plot_month_ends: study_figures
  plot_pricings: study_figures
  plot_price_risk: study_figures
  plot_skill: study_figures
  redraw_for_report: copies
  redraw_as_svg: copies
  redraw_as_tiff: copies
  redraw_as_eps: copies
  write_latex: copies
  typeset_report: report
  write_manifest: report

group-components:
  checks: 4
  seeds: 4
  figures: 8
  study_figures: 6
  copies: 8
