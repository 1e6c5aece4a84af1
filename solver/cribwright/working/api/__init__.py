"""What an author calls: the `problem` decorator and the verbs of a `Working`."""
