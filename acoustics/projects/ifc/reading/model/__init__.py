"""What the file states: its rooms and elements as triangles, with their names and materials."""
