"""`tragwerk batch`: what `/v1/batch` does, without a server, into JSON Lines or a table."""
