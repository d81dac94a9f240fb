"""A test under way. `state` holds it, `itinerary` leads through it, and `outlook` judges it."""
