"""Replies in the shapes that the providers document."""

import json

import pandas as pd
from loopback import reply

KEY = "s3cretKEY0123456789"
MONTHS = [str(month) for month in pd.period_range("1992-01", "2012-06", freq="M")]
LEVELS = {"deflator": 150, "wti": 40, "aluminium": 1500}


def points(level):
    return [(month, round(level + step / 10, 2)) for step, month in enumerate(MONTHS)]


def fred_file(code, level=40, keep=slice(None)):
    rows = [f"{month}-01,{value}" for month, value in points(level)[keep]]
    return "\n".join([f"observation_date,{code}", *rows])


def fred_api(code, level):
    def answer(request):
        assert (request.query["series_id"], request.query["api_key"]) == (code, KEY)
        rows = [{"date": f"{month}-01", "value": str(value)} for month, value in points(level)]
        page = rows[int(request.query["offset"]) :][:100]
        reply(json.dumps({"units": "lin", "count": len(rows), "observations": page}))(request)

    return answer


def eia_api(code, level, overlap=0):
    def answer(request):
        assert request.query["facets[series][]"] == code
        rows = [
            {"period": m, "series": code, "value": v, "units": "$/BBL"} for m, v in points(level)
        ]
        page = rows[max(int(request.query["offset"]) - overlap, 0) :][:100][
            : 246 - int(request.query["offset"])
        ]
        body = {"response": {"total": str(len(rows)), "data": page}}
        reply(json.dumps(body | {"request": {"params": request.query}}))(request)

    return answer


def sdmx(code, level):
    def series(unit, value):
        rows = (
            f'<Obs TIME_PERIOD="{m.replace("-", "-M")}" OBS_VALUE="{v}"/>' for m, v in points(value)
        )
        return f'<Series INDICATOR="{code}" DATA_TRANSFORMATION="{unit}">{"".join(rows)}</Series>'

    body = series("INDEX", 100) + series("USD", level)
    root = "m:StructureSpecificData"
    return reply(f'<{root} xmlns:m="m"><m:DataSet>{body}</m:DataSet></{root}>')
