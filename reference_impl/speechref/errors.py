"""The errors that are somebody's mistake rather than our bug."""


class InputError(Exception):
    """A file, setting or argument cannot be used. The text names the cause and the place."""


class DecodeError(ValueError):
    """Bytes from a peer do not have the form that they should; `kind` says which way."""

    def __init__(self, kind: str, detail: str) -> None:
        super().__init__(detail)
        self.kind = kind
