"""The one exception that users are meant to see."""


class InputError(ValueError):
    """Bad input. The message names the file, row or key, and says what to do."""


class ResultWarning(UserWarning):
    """A reason to doubt a result. The same text is in the result's `warnings`."""
