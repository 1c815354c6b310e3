#import "findings.typ": *

#heading(numbering: none)[References]

#set par(justify: false, hanging-indent: 1.5em, spacing: 0.75em)
#set text(size: 9pt)

Golabi, K. (1985). Optimal inventory policies when ordering prices are random. _Operations Research_
33, 575–588. Known to us only as Park cites it.

Kalymon, B. A. (1971). Stochastic prices in a single-item inventory purchasing model. _Operations Research_
19, 1434–1458. Known to us only as Park cites it.

Lazarus, E., Lewis, D. J., Stock, J. H. and Watson, M. W. (2018). HAR inference: recommendations for practice.
_Journal of Business & Economic Statistics_ 36(4), 541–559.

Park, C.-K. (2013). Improving a risk-averse price-fluctuating inventory model by reallocating initial
inventories. _Journal of the Korean Operations Research and Management Science Society_ 38(2),
95–115. In Korean.

Wilson, E. B. (1927). Probable inference, the law of succession, and statistical inference. _Journal of the
American Statistical Association_ 22(158), 209–212.

Working, H. (1960). Note on the correlation of first differences of averages in a random chain. _Econometrica_
28(4), 916–918.

Yoo, S.-C., Park, C.-K. and Jung, U. (2010). An inventory model that considers risk when purchase prices
fluctuate. _Journal of the Korean Operations Research and Management Science Society_ 35(4), 33–53. In
Korean, and known to us only as Park cites it; the title and the spelling of the names are ours.

*Data.* @files says which files this run read.

#if "aluminium" in commodities [
  International Monetary Fund. _Primary Commodity Prices_, series PALUM.
  #link("https://www.imf.org/en/Research/commodity-prices")

  World Bank. _Commodity Price Data (the Pink Sheet)_, aluminium, CC BY 4.0. Used only without the IMF's series.
]

U.S. Bureau of Labor Statistics. _Producer Price Index: All Commodities_, series PPIACO, from FRED, Federal
Reserve Bank of St. Louis. #link("https://fred.stlouisfed.org/series/PPIACO")

#if "wti" in commodities [
  U.S. Energy Information Administration. _Cushing, OK WTI Spot Price FOB_, series RWTC.
  #link("https://www.eia.gov/dnav/pet/hist_xls/RWTCm.xls")
]

*Software.* `results/manifest.json` has the versions.

CVXOPT (#link("https://cvxopt.org")) solves the quadratic programs, and statsmodels
(#link("https://www.statsmodels.org")) fits the autoregressions. The tests of Shapiro and Wilk, the analyses
of variance, and the corrections of Greenhouse and Geisser and of Holm are as in Pingouin
(#link("https://pingouin-stats.org")) and SciPy (#link("https://scipy.org")). The rest is NumPy
(#link("https://numpy.org")), pandas (#link("https://pandas.pydata.org")), Matplotlib
(#link("https://matplotlib.org")), Snakemake (#link("https://snakemake.github.io")) and Typst.
