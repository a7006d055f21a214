"""From written words to the model's phones."""
