"""When components fail, and how long their repairs take."""
