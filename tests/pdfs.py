"""Reading PDFs in tests. Persian prose does not come out as it went in, so assert marks and numbers."""

import pypdfium2


def page_texts(pdf):
    document = pypdfium2.PdfDocument(pdf)
    try:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in document]
    finally:
        document.close()


def text_of(pdf):
    return " ".join(page_texts(pdf))
