"""What the commands print. A view shows data, and decides nothing."""
