"""What USP messages mean, for whoever sends, receives or judges them. Nothing here does I/O."""
