"""When to look: the event search, rising, setting and twilight."""
