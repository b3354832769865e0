"""The two loops that advance time through a month."""
