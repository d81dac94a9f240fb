"""How sound gets from a source to a receiver: the paths, and what each one loses."""
