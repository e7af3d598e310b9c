"""The same rows, saved in each format that the reader takes."""

import csv
import io
from datetime import date

import openpyxl
import xlwt
from odf import opendocument, table, text


def as_csv(rows, delimiter=",", encoding="utf-8"):
    output = io.StringIO()
    csv.writer(output, delimiter=delimiter).writerows(rows)
    return output.getvalue().encode(encoding)


def as_xlsx(rows, merged=(), hidden=(), **other_sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, content in {"Log": rows, **other_sheets}.items():
        sheet = workbook.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in content:
            sheet.append([None if cell == "" else cell for cell in row])
    for cells in merged:
        workbook["Log"].merge_cells(cells)
    return saved(workbook)


def as_xls(rows):
    workbook = xlwt.Workbook()
    sheet, day = workbook.add_sheet("Log"), xlwt.easyxf(num_format_str="yyyy-mm-dd")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell, day if isinstance(cell, date) else xlwt.Style.default_style)
    return saved(workbook)


def as_ods(rows):
    document, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Log")
    for row in rows:
        sheet.addElement(line := table.TableRow())
        for cell in row or [""]:
            if isinstance(cell, date):
                line.addElement(table.TableCell(valuetype="date", datevalue=cell.isoformat()))
            elif isinstance(cell, str):
                line.addElement(element := table.TableCell(valuetype="string"))
                element.addElement(text.P(text=cell))
            else:
                line.addElement(table.TableCell(valuetype="float", value=cell))
    document.spreadsheet.addElement(sheet)
    return saved(document)


def saved(workbook):
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def rows_of(xlsx):
    return [list(row) for row in openpyxl.load_workbook(io.BytesIO(xlsx)).active.iter_rows(values_only=True)]
