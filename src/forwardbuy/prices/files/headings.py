"""What a column's heading says that it holds."""

import re


def _any_case(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


DATE = _any_case(r"(?<!up)date|datum|fecha|날짜|일자|日期|日付|дата")
PERIOD = _any_case(rf"{DATE.pattern}|month|period|day|week|time|monat|mois|월|시점|月|месяц")
PRICE = _any_case(r"price|unit ?cost|preis|prix|precio|단가|가격|[单単單][价価價]|[价価價]格|цена")
QUANTITY = _any_case(r"(?:\w+ )?(?:qty|quantity)|volume|tonnes|menge|수량|[数數]量")
NOT_PRICE = _any_case(rf"(?:{QUANTITY.pattern}|amount|(?:line )?total|demand|금액|金[额額])\b")
MEASURE = _any_case(r"\b(?:currency|units?|uom)\b")
ITEM = _any_case(
    r"\b(?:item|material|commodity|product|series|symbol|ticker|indicator|code|sku|grade|currency"
    r"|units?|name)\b|품목|품명"
)
ITEM_NUMBER = _any_case(
    r"(?:\w+ )?(?:sku|code)|item|(?:item|material|part|product|article)[ _]?(?:no\.?|number|id|#)"
)
IDENTIFIER = _any_case(r"(?:id|no\.?|nr\.?|num|number|#|번호)$|order|invoice|\bpo\b|sku|code")
HELPER = _any_case(r"year|month|day|week|quarter|no\.?|nr\.?|#|id|row|번호|연도|월")
EVENT = _any_case(rf"{PERIOD.pattern}|ordered|\bdue\b|deliver|shipped|received|invoiced|paid")
BARE_VALUE = _any_case(r"(?:obs_)?values?|wert|valeur|valor|값")
BARE_PRICE = _any_case(rf"(?:unit |average )?(?:{PRICE.pattern})s?|index")
