"""Predictions and designs as JSON, maps and reports."""
