"""`/v1/bridges/fatigue`: the damage that passages do to details, and the life that remains."""
