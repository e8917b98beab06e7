"""The report as a Word document. It is read from the report's own page, so the templates alone state the layout."""

from shosa.report.word.document import word_document

__all__ = ["word_document"]
