"""Making a station quieter: what is needed, how to design it, and whether it worked."""
