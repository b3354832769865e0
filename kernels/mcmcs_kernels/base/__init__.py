"""Units of time, sets of half hours, and tables with named fields."""
