"""What the meter stores: sessions, their records, and spot readings."""
