"""Lists of words and phrases: text, tables, JSON, YAML and keyword lists."""
