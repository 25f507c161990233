"""Where a target is seen: time, Earth orientation, ephemeris and apparent place."""
