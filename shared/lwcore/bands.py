"""The nominal midband frequencies, in Hz. They stand alone, since a reading needs nothing else of levels."""

THIRDS = (
    "50", "63", "80", "100", "125", "160", "200", "250", "315", "400", "500", "630",
    "800", "1000", "1250", "1600", "2000", "2500", "3150", "4000", "5000", "6300", "8000", "10000",
)  # fmt: skip
OCTAVES = ("63", "125", "250", "500", "1000", "2000", "4000", "8000")
