"""Reading PDFs in tests. Persian prose does not come out as it went in, so assert marks and numbers."""

from io import BytesIO

import pikepdf
import pypdfium2

from qa_project.kit.pdf import assembly, layout, stretches


def page_texts(pdf):
    document = pypdfium2.PdfDocument(pdf)
    try:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in document]
    finally:
        document.close()


def text_of(pdf):
    return " ".join(page_texts(pdf))


def print_blank_pages(monkeypatch):
    """For a test that needs PDFs to be made, and reads none. Their HTML is still rendered."""
    with pikepdf.new() as blank:
        blank.add_blank_page()
        blank.save(saved := BytesIO())
    section = layout.Section(saved.getvalue(), 1, [], None)
    monkeypatch.setattr(stretches, "render_section", lambda _html, _is_last: section)
    monkeypatch.setattr("inspections.submittals.stamp.html_to_pdf", lambda _html: section.pdf)
    monkeypatch.setattr(assembly, "number_pages", lambda *_arguments, **_options: None)
