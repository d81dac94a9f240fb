"""lwmeter in the browser: a thin face on the functions that the commands use. docs/app.md describes it."""
