"""Parts that plug into the window. See `views.places` for where."""
