"""The store of spare parts."""
