"""The mathematics, in the paper's order. It touches no files.

    prices           real prices p_i, and the holding cost h
    forecasts        p̄ and Σ, from the autoregression
    programs         equations (2) to (4), the programs IM to SM, and the one QP that replaces them
    policies         Figures 1 and 3, Golabi's policy, and the monthly loop of Figure 2

Beneath them, `quadratic` solves a QP. The rest is not the paper's: `catalogue` (`Policy`, and the
built-in ones), `recommended`, `intervals` and `public_programs`. docs/model.md has a table from
each equation to its function.
"""
