"""Asynchronous clients, one module a protocol, over one transport."""
