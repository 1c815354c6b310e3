"""The verdict in a sentence, for the terminal and the report alike."""

from collections import Counter

Rows = list[dict[str, str]]


def verdict_sentence(claims: Rows, departures: Rows) -> str:
    """Count the verdicts on what the paper states. One that the config withheld is no failure."""
    stated = [row for row in claims if row["basis"] == "stated"]
    count = Counter(row["verdict"] for row in stated)
    # Nearly any run matches a Shapiro-Wilk W, so those are counted apart.
    normality = [row for row in stated if row["measure"].startswith("w_")]
    others = [row for row in stated if row not in normality]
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
    groups = {"stated claims on cost and risk": others, "normality statistics": normality}
    counts = [f"of {len(rows)} {name}, {_counted(rows)}" for name, rows in groups.items() if rows]
    return f"{opening}: {'; '.join(counts)}." if counts else f"{opening}."


def _counted(claims: Rows) -> str:
    count = Counter(row["verdict"] for row in claims)
    words = {"replicated": "hold", "not replicated": "fail"}
    parts = [
        f"{count[kind]} {words.get(kind, f'are {kind}')}"
        for kind in (*words, "not judged", "not run")
        if count[kind]
    ]
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
