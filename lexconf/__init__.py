"""A linter for things people say."""
