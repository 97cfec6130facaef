"""The commands' exit statuses."""

OK, REJECTED, BAD_INPUT, STOPPED, INTERRUPTED, CLOSED_PIPE = 0, 1, 2, 3, 130, 141
