"""The least that makes an .xlsx file, so that the tests need no writer; and CSV files."""

import csv
import zipfile
from xml.sax.saxutils import escape

SCHEMAS = "http://schemas.openxmlformats.org"


def cell(row, column, value):
    letters = (chr(64 + column // 26) if column >= 26 else "") + chr(65 + column % 26)
    if isinstance(value, str):
        return f'<c r="{letters}{row}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
    return f'<c r="{letters}{row}"><v>{value}</v></c>'


def write(path, sheets):
    """`sheets` has the rows of each sheet by name: a list, or a dict by row number."""
    tabs, links = "", ""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for n, (name, rows) in enumerate(sheets.items(), 1):
            body = ""
            for r, row in rows.items() if isinstance(rows, dict) else enumerate(rows, 1):
                cells = "".join(cell(r, c, value) for c, value in enumerate(row) if value != "")
                body += f'<row r="{r}">{cells}</row>'
            sheet = f"<worksheet><sheetData>{body}</sheetData></worksheet>"
            archive.writestr(f"xl/worksheets/sheet{n}.xml", sheet)
            tabs += f'<sheet name="{name}" sheetId="{n}" r:id="rId{n}"/>'
            links += link(f"rId{n}", "worksheet", f"worksheets/sheet{n}.xml")
        space = f'xmlns:r="{SCHEMAS}/officeDocument/2006/relationships"'
        archive.writestr("xl/workbook.xml", f"<workbook {space}><sheets>{tabs}</sheets></workbook>")
        archive.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
        root = link("rId1", "officeDocument", "xl/workbook.xml")
        archive.writestr("_rels/.rels", f"<Relationships>{root}</Relationships>")
    return path


def link(name, kind, target):
    kind = f"{SCHEMAS}/officeDocument/2006/relationships/{kind}"
    return f'<Relationship Id="{name}" Type="{kind}" Target="{target}"/>'


def saved_somehow(rng, rows, folder):
    """A workbook, or text with a random separator and encoding."""
    if rng.random() < 0.2:
        return write(folder / "table.xlsx", {"Sheet1": rows})
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16"])
    with (folder / "table.csv").open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=rng.choice(",;\t|")).writerows(rows)
    return folder / "table.csv"
