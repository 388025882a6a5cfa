"""Worksheets and reports, as pages on screen and as PDF/A-3. Nothing here touches the database."""

from reports.documents.printing import check_pdf_support
from reports.documents.report import Attachment, Citation, FirmDetails, Report, ReportError
from reports.documents.writing import warm_up, write_report
from reports.press.errors import PdfUnavailableError

__all__ = [
    "Attachment",
    "Citation",
    "FirmDetails",
    "PdfUnavailableError",
    "Report",
    "ReportError",
    "check_pdf_support",
    "warm_up",
    "write_report",
]
