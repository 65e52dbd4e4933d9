"""`/v1/exchange/run`: from a modeller's file to the same file, sized."""
