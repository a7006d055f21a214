"""HTK macro files, as text or binary."""
