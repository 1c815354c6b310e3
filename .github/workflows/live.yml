name: Live providers

on:
  # In a public repository, GitHub switches a schedule off after 60 days with no activity.
  # Switch it on again in the Actions tab, or with `gh workflow enable live.yml`.
  schedule:
    - cron: "17 6 3 * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  routes:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.12"
      # It fails only if a series has no working route. The step summary lists every route.
      - run: make live
        env:
          EIA_API_KEY: ${{ secrets.EIA_API_KEY }}
          FRED_API_KEY: ${{ secrets.FRED_API_KEY }}
