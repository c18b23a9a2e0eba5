"""What the suite does to a server or a client. A scenario provokes; only the judge holds rules."""
