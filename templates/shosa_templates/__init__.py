"""The default templates, style sheet and translations."""
