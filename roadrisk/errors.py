"""The one family of exceptions that pages and commands turn into a plain message."""


class InputError(ValueError):
    """Something is wrong with what the user gave. The message says what, where, and the remedy."""


class Question(InputError):
    """A file can be read in more than one way, and only the user can say which.

    `topic` names the field of `intake.table.Answers` that settles it. A page shows the matching
    control and a command names the matching option, so the message itself mentions neither.
    """

    def __init__(self, message: str, topic: str) -> None:
        super().__init__(message)
        self.topic = topic
