# The default reading of Park (2013). README.md, beside this file, explains every key.

# Inputs
raw_files: null
offline: false
require_all_series: false
refresh: false
download: { timeout: 20, connect_timeout: 3, retries: 2, longest_wait: 30 }

# The experiment
seed: 2013
replicates: 150
ledger_replicates: 1
csv_replicates: 20000
chunk_size: 5000
demand: { low: 50, high: 150 }
demand_draws: shared
horizon: 6
holding_rate: 0.10
holding_base: study
risk_weights: [0, 0.0001, 0.01, 0.1, 1, 5, 10, 50, 100, 1000]
published_risk_weights: { original: 1, revised: 5 }
tie_break: smallest
golabi_nesting: backward
golabi_window: null
engine: fast
extra_policies: []

# The evidence
repeats: { seeds: 200, replicates: 150 }
placebo: { paths: 200 }
audit: { decisions: 200, tolerance: 0.0001 }

# The forecast
fit: in_sample
forecast:
  lags: 6
  constant: true
  method: iterated
  covariance: full
  rolling_months: 60

# Values to try, for the target `sweep`
sweep: {}

# The figures
figures: { width_mm: 165.1, font: STIXGeneral, font_size: 9 }

accept_prices: false

windows:
  history_start: 1992-01
  study_start: 1994-01
  tuning: [1995-01, 2000-12]
  evaluation: [2001-01, 2012-06]

studies:
  history_start: 1992-01
  design: [2001-01, 2012-06]
  later: [2012-07, 2025-06]
  paths: 400
  workbook_url: https://www.imf.org/-/media/files/research/commodityprices/monthly/external-data.xlsx
  daily_url: https://www.eia.gov/dnav/pet/hist_xls/RWTCd.xls
  workbook_archive:
    url: https://raw.githubusercontent.com/datasets/commodity-prices/6df9fa442d4cd012c3cd6d8c169cd7d3feec33a1/archive/external-data-v2.xls
    sha256: ba63edf41642fd797e57589d23a0264c9df12945da1eb2f96723f3fe4e6dbc1c
  workbook_reference: { span: [1992-01, 2025-06], fingerprint: "4ad4c5f5ea0a429c" }
  daily_reference: { span: [1992-01, 2025-06], fingerprint: "d466859cee9b3383" }
  spot_url: https://www.eia.gov/dnav/pet/xls/PET_PRI_SPT_S1_D.xls
  spot_span: [2001-01, 2025-12]
  spot_reference: { span: [1986-01, 2025-12], fingerprint: "b3e06324b9178f9b" }

deflator:
  base_month: 2009-01
  snapshot: PPIACO.csv
  typical_range: [10, 1000]
  reference: { span: [1992-01, 2012-06], fingerprint: "79b95c01d1426c01" }
  routes:
    - { series: PPIACO, url: "https://fred.stlouisfed.org/graph/fredgraph.csv?id=PPIACO" }
    - { series: PPIACO, api: fred, url: "https://api.stlouisfed.org/fred/series/observations" }

commodities:
  wti:
    label: WTI crude oil
    unit: USD per barrel
    snapshot: MCOILWTICO.csv
    stated_units: [dollars per barrel, $/bbl]
    typical_range: [8, 300]
    reference: { span: [1992-01, 2012-06], fingerprint: "1eacb517706bb9cb" }
    routes:
      - { series: RWTC, url: "https://www.eia.gov/dnav/pet/hist_xls/RWTCm.xls" }
      - { series: RWTC, api: eia, url: "https://api.eia.gov/v2/petroleum/pri/spt/data/" }
      - { series: MCOILWTICO, url: "https://fred.stlouisfed.org/graph/fredgraph.csv?id=MCOILWTICO" }
      - { series: MCOILWTICO, api: fred, url: "https://api.stlouisfed.org/fred/series/observations" }
  aluminium:
    label: Aluminium
    unit: USD per kg
    scale: 0.001
    snapshot: worldbank_aluminium.csv
    snapshot_note: >-
      It is the World Bank's series, which differs from the IMF's by 0.16% on average and 0.93% at
      most over 1992-01..2012-06.
    stated_units: [per metric ton, per tonne]
    typical_range: [600, 8000]
    reference: { span: [1992-01, 2012-06], fingerprint: "98e8057c7d9aa967" }
    routes:
      - { series: PALUM, url: "https://api.imf.org/external/sdmx/2.1/data/IMF.RES,PCPS/G001.PALUM.USD.M" }
      - { series: PALUM, url: "https://www.imf.org/-/media/files/research/commodityprices/monthly/external-data.xlsx" }
      - { series: PALUMUSDM, url: "https://fred.stlouisfed.org/graph/fredgraph.csv?id=PALUMUSDM" }
      - { series: PALUMUSDM, api: fred, url: "https://api.stlouisfed.org/fred/series/observations" }
      - series: PALUM
        url: https://raw.githubusercontent.com/datasets/commodity-prices/6df9fa442d4cd012c3cd6d8c169cd7d3feec33a1/archive/external-data-v2.xls
        sha256: ba63edf41642fd797e57589d23a0264c9df12945da1eb2f96723f3fe4e6dbc1c
