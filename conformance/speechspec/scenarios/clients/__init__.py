"""Tests a client: any command that can be given a URL."""
