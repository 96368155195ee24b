import io

from openpyxl import load_workbook
from pypdf import PdfReader

ODD_NAMES = ["<img onerror=alert(1)>", "=1+1", "#panic()", "$x$", "Ærø 风电场", "_a* @b \\"]


def pdf_text(data):
    """On one line, with single blanks."""
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(data)).pages).split())


def squeezed(text):
    """A change of font within a name may come back as a blank."""
    return text.replace(" ", "")


def sheets(data):
    """Each sheet's rows below its header, as dictionaries. No cell may be a formula."""
    found = {}
    for sheet in load_workbook(io.BytesIO(data)):
        assert all(cell.data_type != "f" for row in sheet.iter_rows() for cell in row)
        header, *rows = sheet.iter_rows(min_row=int(sheet.freeze_panes[1:]) - 1, values_only=True)
        found[sheet.title] = [dict(zip(header, row, strict=True)) for row in rows]
    return found
