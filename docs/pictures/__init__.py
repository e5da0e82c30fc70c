"""What draws the pictures in docs/images."""
