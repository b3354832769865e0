"""The half-hourly dispatch of scenario version 1. It is frozen: it keeps its numbers, and gains no
rules."""
