"""Who provides a file, how to credit them, and whether the file may be passed on."""

from typing import NamedTuple

from forwardbuy.replication.fetching.routes import FRED_NOTICE, host_of


class Provider(NamedTuple):
    """A source of prices. `--without-raw` leaves out the files of one that `is_restricted`."""

    name: str
    citation: str
    terms: str
    is_restricted: bool


EIA = Provider(
    "EIA",
    "U.S. Energy Information Administration. Petroleum and Other Liquids: Spot Prices, from "
    "Refinitiv. <https://www.eia.gov/dnav/pet/pet_pri_spt_s1_m.htm>",
    "Free, and may be passed on with credit.",
    is_restricted=False,
)
FRED = Provider(
    "FRED",
    "Federal Reserve Bank of St. Louis. FRED. <https://fred.stlouisfed.org/>. Its PPIACO is the "
    "U.S. Bureau of Labor Statistics' Producer Price Index for all commodities, its MCOILWTICO is "
    "EIA's, and its PALUMUSDM is the International Monetary Fund's.",
    f"Free to download. Its terms restrict passing its files on. {FRED_NOTICE}",
    is_restricted=True,
)
IMF = Provider(
    "IMF",
    "International Monetary Fund. Primary Commodity Prices. "
    "<https://www.imf.org/en/Research/commodity-prices>",
    "Free to download. It asks for credit, and commercial reuse needs its permission.",
    is_restricted=True,
)
SNAPSHOT = Provider(
    "Snapshot",
    "The snapshot in `data/snapshot/`: oil and fuels from the U.S. Energy Information "
    "Administration, the price index from the U.S. Bureau of Labor Statistics, and aluminium from "
    "the World Bank's Commodity Price Data (the Pink Sheet). Its README gives each file's origin.",
    "May be passed on with credit; the World Bank's series is under CC BY 4.0.",
    is_restricted=False,
)
DEPOSITOR = Provider(
    "Depositor",
    "The depositor's price files, whose origin forwardbuy does not know.",
    "Supplied by the depositor, who must state their origin and the right to share them.",
    is_restricted=False,
)
OTHER = Provider(
    "Other",
    "Other providers, at the addresses in `config/config.yaml`.",
    "Their terms are not known to forwardbuy, so they are taken to be restricted.",
    is_restricted=True,
)

_BY_DOMAIN = {"eia.gov": EIA, "stlouisfed.org": FRED, "imf.org": IMF}
_IMF_ARCHIVE = "https://raw.githubusercontent.com/datasets/commodity-prices/"


def provider_at(address: str) -> Provider:
    """Return the provider whose file an address serves."""
    if address.startswith(_IMF_ARCHIVE):
        return IMF
    return _BY_DOMAIN.get(".".join(host_of(address).split(".")[-2:]), OTHER)
