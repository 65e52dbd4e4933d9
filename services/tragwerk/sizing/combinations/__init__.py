"""The combinations of actions for which beams, frames and trusses are sized, and their patterns."""
