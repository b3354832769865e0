"""Technicians, vessels and the weather windows in which they work."""
