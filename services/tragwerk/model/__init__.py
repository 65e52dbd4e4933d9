"""The structure that every calculation analyses: a bar model with the names, sections and materials of its members."""
