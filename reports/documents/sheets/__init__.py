"""What is printed of one room pair: its worksheet, and the sheet of each field test."""
