"""What a report says of all its pairs together, before the first worksheet."""
