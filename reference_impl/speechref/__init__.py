"""Reference implementation of the protocols: codec, state machine, clients and server."""
