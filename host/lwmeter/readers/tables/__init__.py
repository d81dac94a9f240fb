"""The cells of CSV files and workbooks, before anything is known of what they mean."""
