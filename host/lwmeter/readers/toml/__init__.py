"""TOML as people type it, checked against a schema, with the line of each fault."""
