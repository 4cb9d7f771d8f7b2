"""What the player in the browser is sent: figures once, then rounds in chunks."""
