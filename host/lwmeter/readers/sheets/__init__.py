"""Readings in a table: CSV files and workbooks."""
