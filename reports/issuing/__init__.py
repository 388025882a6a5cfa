"""A project's reports: long drafts, issued revisions, and what has changed since."""
