#heading(numbering: none)[References]

#set par(justify: false, hanging-indent: 1.5em, spacing: 0.75em)
#set text(size: 9pt)

Golabi, K. (1985). Optimal inventory policies when ordering prices are random. _Operations Research_
33, 575–588. Known to us only as Park cites it.

Kalymon, B. A. (1971). Stochastic prices in a single-item inventory purchasing model. _Operations Research_
19, 1434–1458. Known to us only as Park cites it.

Lazarus, E., Lewis, D. J., Stock, J. H. and Watson, M. W. (2018). HAR inference: recommendations for practice.
_Journal of Business & Economic Statistics_ 36(4), 541–559.

Lo, A. W. (2008). Where do alphas come from? _Journal of Investment Management_ 6(2), 1–29.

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

#include "credits.typ"

*Software.* `results/manifest.json` has the versions.

CVXOPT (#link("https://cvxopt.org")) solves the quadratic programs, and statsmodels
(#link("https://www.statsmodels.org")) fits the autoregressions. The tests of Shapiro and Wilk, the analyses
of variance, and the corrections of Greenhouse and Geisser and of Holm are as in Pingouin
(#link("https://pingouin-stats.org")) and SciPy (#link("https://scipy.org")). The rest is NumPy
(#link("https://numpy.org")), pandas (#link("https://pandas.pydata.org")), Matplotlib
(#link("https://matplotlib.org")), Snakemake (#link("https://snakemake.github.io")) and Typst.
