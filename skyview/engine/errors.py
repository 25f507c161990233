"""The one family of errors. Each message names the cause and, where it can, what to do instead."""


class SkyviewError(Exception):
    """Base of every error that skyview raises on purpose."""


class InputError(SkyviewError, ValueError):
    """A typed value or a file cannot be understood, or is impossible."""


class OutOfRangeError(SkyviewError, ValueError):
    """A date lies outside the span of the model that was asked for."""


class NoSolutionError(SkyviewError):
    """The question is well formed but has no answer, or no unique one."""


class SkyviewWarning(UserWarning):
    """A result was given, but it is less certain than usual."""
