"""First answers to what a model cannot tell, for the user to confirm. See docs/guide/model-proposals.md."""
