"""The code that lwmeter ships for the meter, as the laptop compiles, imports and runs it."""
