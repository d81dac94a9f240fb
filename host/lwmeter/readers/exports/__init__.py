"""Other makers' meters: their exported files as measurements. Each maker has a module here."""
