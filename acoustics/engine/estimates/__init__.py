"""Data for elements and linings that have no test; ISO 12354-1 Annexes B, C, D and G.3."""
