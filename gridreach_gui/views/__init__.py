"""The widgets. Each is handed the parts of the core that it shows."""
