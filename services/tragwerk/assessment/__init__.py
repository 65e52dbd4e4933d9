"""Existing bridges: what they may carry, and for how long."""
