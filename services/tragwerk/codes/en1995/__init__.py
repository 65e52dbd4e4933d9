"""EN 1995-1-1:2004 with A1:2008, for solid timber and glulam."""
