"""Loads on an area, and their way to the members that carry them."""
