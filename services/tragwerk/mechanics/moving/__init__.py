"""Live loads on influence lines: where each must stand to do the most harm."""
