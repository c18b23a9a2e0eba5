"""A conformance suite for Microsoft's speech and translation wire protocols."""
