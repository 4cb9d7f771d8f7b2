"""What a server needs around the pages: settings, limits, the cache, headers and logs."""
