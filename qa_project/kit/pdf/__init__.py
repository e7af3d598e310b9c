"""PDFs from Django templates, in the active language. Layouts extend `pdf/base.html`."""

from qa_project.kit.pdf.assembly import Part, merge, page_count
from qa_project.kit.pdf.document import Signature, render_pdf
from qa_project.kit.pdf.images import data_url, qr_code
from qa_project.kit.pdf.stretches import Progress
from qa_project.kit.pdf.tables import Column, Row, Table

__all__ = [
    "Column",
    "Part",
    "Progress",
    "Row",
    "Signature",
    "Table",
    "data_url",
    "merge",
    "page_count",
    "qr_code",
    "render_pdf",
]
