"""Jobs, from the failure or date that opens them to their last hour of work."""
