"""What the station does at its receivers and over its plan, against the limits."""
