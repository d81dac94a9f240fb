"""Mistakes in a standard's list that must fail the type check. Only mypy reads this file.

Each line ignores the one error that it must cause. If a mistake ever passes, mypy reports an unused ignore.
"""

from lwcore.rules import climate, weather
from lwcore.rules.k2 import AllowedWay
from lwcore.rules.tester import Tester

# Written correctly, they pass.
weather.Wind("5.1", under=6)
climate.Normalised("5.1", altitude=500, coldest=10, hottest=35)
Tester("5.1", name="mounting")
AllowedWay("5.1", ways=("absorption", "two-surface"))

misspelt_rule = weather.Wnid("5.1", under=6)  # type: ignore[attr-defined]
misspelt_limit = climate.Normalised("5.1", altitude=500, coldest=10, hotest=35)  # type: ignore[call-arg]
missing_limit = weather.Wind("5.1")  # type: ignore[call-arg]
wrong_type = weather.Wind("5.1", under="6")  # type: ignore[arg-type]
misspelt_matter = Tester("5.1", name="mountnig")  # type: ignore[arg-type]
misspelt_way = AllowedWay("5.1", ways=("absorption", "two-surfaces"))  # type: ignore[arg-type]
misspelt_severity = weather.Wind("5.1", severity="warnin", under=6)  # type: ignore[arg-type]
