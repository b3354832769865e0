"""Farms that share a depot, crews, craft or a port."""
