"""What all formats share: a reader fills a `Draft`, which becomes a frames request."""
