"""What a portfolio saves by sharing."""
