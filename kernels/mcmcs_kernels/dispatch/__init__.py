"""Which open jobs get a team today, and the vessels that they ask for."""
