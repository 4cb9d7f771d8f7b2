"""What features share on the page: callbacks, fields and dialogs."""
