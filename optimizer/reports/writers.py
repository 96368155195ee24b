"""The forms in which a report is handed over."""

from optimizer.reports.document import Document

ENDINGS = ("pdf", "xlsx")


def write_report(document: Document, ending: str) -> bytes:
    if ending == "pdf":
        from optimizer.reports.pdf import write_pdf

        return write_pdf(document)
    from optimizer.reports.workbook import write_workbook

    return write_workbook(document)
