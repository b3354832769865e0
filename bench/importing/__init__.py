"""Imported farms beside WOMBAT's own runs of them."""
