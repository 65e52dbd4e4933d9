"""Natural modes of frames and beams, and the comfort of footbridges."""
