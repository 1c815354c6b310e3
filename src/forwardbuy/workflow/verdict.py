"""The verdict in a sentence, for the terminal and the report alike."""

from collections import Counter

Rows = list[dict[str, str]]


def verdict_sentence(claims: Rows, departures: Rows) -> str:
    """Count the verdicts, and blame the paper for none that the config has withheld."""
    count = Counter(row["verdict"] for row in claims)
    held, failed = count["replicated"], count["not replicated"]
    if count["not judged"]:
        keys = ", ".join(dict.fromkeys(row["key"] for row in departures if row["claims"] != "0"))
        opening = f"none on the paper, since this run departs from its design ({keys})"
    elif held and failed:
        opening = "a partial replication"
    elif held or failed:
        opening = "every claim that was run replicates" if held else "no claim replicates"
    else:
        opening = "no claim could be run"
    parts = [f"{held} replicate", f"{failed} do not"] if held or failed else []
    parts += [f"{count[kind]} were {kind}" for kind in ("not judged", "not run") if count[kind]]
    listed = " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
    return f"{opening}. Of {len(claims)} claims, {listed}." if claims else f"{opening}."
