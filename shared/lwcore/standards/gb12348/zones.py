"""The limits of GB 12348-2008 (a site's boundary) and GB 3096-2008 (the environment), by acoustic zone."""

_LIMITS = {
    "0": (50, 40), "1": (55, 45), "2": (60, 50), "3": (65, 55), "4": (70, 55), "4a": (70, 55), "4b": (70, 60),
}  # fmt: skip
BOUNDARY_ZONES = ("0", "1", "2", "3", "4")
ZONES = BOUNDARY_ZONES + ("4a", "4b")


def limit(zone: str, period: str) -> int:
    """LAeq by "day" (06:00 to 22:00) or by "night"."""
    return _LIMITS[zone][period == "night"]
