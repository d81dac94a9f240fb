"""What a test is made of: the job, with all that it says of room, weather and equipment, and the readings."""
