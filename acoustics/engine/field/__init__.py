"""Field tests by ISO 16283, ASTM E336 and ASTM E1007. We have not seen these standards: see docs/guide/field-tests.md."""
