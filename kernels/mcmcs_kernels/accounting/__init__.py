"""What a lifetime adds up: downtime, energy, counts and costs."""
