"""Field tests by ISO 16283, ASTM E336 and E1007, from second-hand accounts: see docs/guide/field-tests.md."""
