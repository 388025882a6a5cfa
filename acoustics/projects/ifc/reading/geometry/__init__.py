"""What follows from the triangles: which rooms face each other, and what lies between and around them."""
