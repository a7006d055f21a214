"""H, C, L and G in pynini, and their compositions."""
