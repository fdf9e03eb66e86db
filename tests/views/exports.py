"""Reading the reports back, with libraries that did not write them where there is one."""

import html
import io
import re

import openpyxl
import pandas as pd
from pptx import Presentation


def page_text(content):
    body = content.decode().partition("<body>")[2]
    body = re.sub(r'(?s)<script.*?</script>|srcdoc="[^"]*"', "", body)
    return re.sub(r"[ \n]+", " ", html.unescape(re.sub(r"<[^>]+>", " ", body)))


def slides(content):
    return list(Presentation(io.BytesIO(content)).slides)


def deck_text(content):
    shapes = [shape for slide in slides(content) for shape in slide.shapes]
    cells = [cell.text for shape in shapes if shape.has_table for cell in shape.table.iter_cells()]
    return " ".join([shape.text.replace("\n", " ") for shape in shapes if shape.has_text_frame] + cells)


def charts(content):
    return [shape.chart for slide in slides(content) for shape in slide.shapes if shape.has_chart]


def sheets(content):
    return pd.read_excel(io.BytesIO(content), None, header=1, engine="openpyxl")


def cells(content):
    return [cell for sheet in openpyxl.load_workbook(io.BytesIO(content)) for row in sheet for cell in row]
