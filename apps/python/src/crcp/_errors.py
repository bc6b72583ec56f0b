"""What crcp raises and warns of."""


class CrcpError(Exception):
    """Bad data, a bad option, a limit that was passed, or a failure of the Node process."""

    def __init__(self, message: str, code: str | None = None) -> None:
        super().__init__(message)
        #: Set where a program has reason to tell this error from others.
        self.code = code


class CrcpWarning(UserWarning):
    """A reason to check the answer, such as rows that were left out."""
