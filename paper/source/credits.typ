// The data's credits, for both the article and the plain report.

#set par(justify: false, hanging-indent: 1.5em, spacing: 0.75em)
#set text(size: 9pt)

*The default data.*

International Monetary Fund. _Primary Commodity Prices_, series PALUM.
#link("https://www.imf.org/en/Research/commodity-prices")

U.S. Bureau of Labor Statistics. _Producer Price Index: All Commodities_, series PPIACO, from FRED, Federal
Reserve Bank of St. Louis. #link("https://fred.stlouisfed.org/series/PPIACO")

U.S. Energy Information Administration, from Refinitiv. _Cushing, OK WTI Spot Price FOB_, series RWTC.
#link("https://www.eia.gov/dnav/pet/hist_xls/RWTCm.xls")

World Bank. _Commodity Price Data (the Pink Sheet)_, aluminium, under #link("https://creativecommons.org/licenses/by/4.0/")[CC BY 4.0]. Used only without the IMF's series.
