"""EN 1993-1-1:2005, with its corrigendum of 2009."""
