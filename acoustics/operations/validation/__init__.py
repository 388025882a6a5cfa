"""Published results set beside ours. The tests assert these comparisons, and `flankwise validate` prints them."""
