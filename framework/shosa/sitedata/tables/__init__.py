"""CSV, TSV and Excel tables: their cells, headings, numbers and dates."""
