"""What people say: entries and grammars, their readers, and their pronunciations."""
