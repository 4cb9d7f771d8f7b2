"""One module a page, each with `layout(address)` and `register(dash_app)`."""
