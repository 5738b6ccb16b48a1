"""The writer of each format. Each is imported when it is needed, as their libraries are slow to load."""

from devnet.reading.formats import Write


def writer_for(format: str) -> Write:
    match format:
        case "alto":
            from devnet.reading.formats.alto import write
        case "docx":
            from devnet.reading.formats.docx import write
        case "hocr":
            from devnet.reading.formats.hocr import write
        case "page":
            from devnet.reading.formats.page import write
        case "pdf":
            from devnet.reading.formats.pdf import write
        case "csv":
            from devnet.reading.formats.tables import write_csv as write
        case "xlsx":
            from devnet.reading.formats.tables import write_workbook as write
    return write
