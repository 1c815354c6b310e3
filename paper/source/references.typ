#heading(numbering: none)[References]

#set par(justify: false, hanging-indent: 1.5em, spacing: 0.75em)
#set text(size: 9.5pt)

*The paper and its methods.* We know the second and third only as the paper cites them.

Park, C.-K. (2013). Improving a risk-averse price-fluctuating inventory model by reallocating initial
inventories. _Journal of the Korean Operations Research and Management Science Society_ 38(2),
95–115. In Korean.

Golabi, K. (1985). Optimal inventory policies when ordering prices are random. _Operations Research_
33, 575–588.

Yoo, S.-C., Park, C.-K. and Jung, U. (2010). An inventory model that considers risk when purchase prices
fluctuate. _Journal of the Korean Operations Research and Management Science Society_ 35(4), 33–53. In
Korean; the title and the spelling of the names are ours.

*Data.* @data says which files this run read.

International Monetary Fund. _Primary Commodity Prices_, series PALUM.
#link("https://www.imf.org/en/Research/commodity-prices")

U.S. Bureau of Labor Statistics. _Producer Price Index: All Commodities_, series PPIACO, from FRED, Federal
Reserve Bank of St. Louis. #link("https://fred.stlouisfed.org/series/PPIACO")

U.S. Energy Information Administration. _Cushing, OK WTI Spot Price FOB_, series RWTC.
#link("https://www.eia.gov/dnav/pet/hist_xls/RWTCm.xls")

World Bank. _Commodity Price Data (the Pink Sheet)_, aluminium, CC BY 4.0. Used only without the IMF's series.

*Software.* `results/manifest.json` has the versions.

CVXOPT (#link("https://cvxopt.org")) solves the quadratic programs, and statsmodels
(#link("https://www.statsmodels.org")) fits the autoregressions. The tests of Shapiro and Wilk, the analyses
of variance, and the corrections of Greenhouse and Geisser and of Holm are as in Pingouin
(#link("https://pingouin-stats.org")) and SciPy (#link("https://scipy.org")). The rest is NumPy
(#link("https://numpy.org")), pandas (#link("https://pandas.pydata.org")), Matplotlib
(#link("https://matplotlib.org")), Snakemake (#link("https://snakemake.github.io")) and Typst.
