"""Sizing for moving traffic: its governing positions become load cases, of which one acts at a time."""
