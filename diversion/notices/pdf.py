"""A plain letter-size document. Whatever text it is given is printed as text."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import cast

from font_roboto import font_files
from fpdf import FPDF, FontFace
from fpdf.fonts import TTFFont

CONTENT_TYPE = "application/pdf"

_FONT = "roboto"
_INK, _MUTED, _RULE, _WASH = (24, 32, 44), (84, 96, 112), (200, 206, 214), (238, 241, 245)
_MARGIN = 20
_LEADING = 1.4
_CELL_PADDING = 1.3
# fpdf2 refuses a table row that is taller than a page, so a long one is cut into several.
_TALLEST_ROW = 30
# fpdf2 puts the page count wherever this appears. Normalized text never holds an ohm sign.
_PAGE_COUNT = "\N{OHM SIGN}" * 2


class _Pages(FPDF):
    footer_text = ""

    def footer(self) -> None:
        self.set_y(-_MARGIN + 3)
        self.set_font(_FONT, size=8)
        self.set_text_color(*_MUTED)
        self.multi_cell(self.epw - 30, 3.5, self.footer_text, align="L", new_y="TOP")
        self.cell(30, 3.5, f"Page {self.page_no()} of {_PAGE_COUNT}", align="R")


class Document:
    """Add parts from top to bottom, then call `render`."""

    def __init__(self, title: str, *, subtitle: str = "", footer: str = "") -> None:
        pdf = self._pdf = _Pages(format="letter")
        pdf.add_font(_FONT, "", font_files["Roboto"])
        pdf.add_font(_FONT, "B", font_files["RobotoBold"])
        self._glyphs = cast(TTFFont, pdf.fonts[_FONT]).cmap
        self._has_stand_ins = False
        pdf.alias_nb_pages(_PAGE_COUNT)
        pdf.set_title(self._printable(title))
        pdf.set_lang("en-US")
        pdf.set_margins(_MARGIN, _MARGIN)
        pdf.set_auto_page_break(True, _MARGIN + 3)
        pdf.set_draw_color(*_RULE)
        pdf.c_margin = 0
        pdf.footer_text = self._printable(footer)
        pdf.add_page()
        self._write(title, size=18, style="B", after=1)
        if subtitle:
            self._write(subtitle, size=11, color=_MUTED)
        pdf.line(_MARGIN, pdf.y, _MARGIN + pdf.epw, pdf.y)
        pdf.ln(4)

    def heading(self, text: str) -> None:
        if self._pdf.will_page_break(30):
            self._pdf.add_page()
        self._pdf.ln(2)
        self._write(text, size=12, style="B", after=1)

    def paragraph(self, text: str) -> None:
        self._write(text, size=10)

    def note(self, text: str) -> None:
        self._write(text, size=8.5, color=_MUTED)

    def facts(self, facts: Iterable[Sequence[str]]) -> None:
        """Pairs of a label and its value."""
        self._grid([], facts, widths=(1, 3), size=10)

    def table(
        self, headings: Sequence[str], rows: Iterable[Sequence[str]], widths: Sequence[float] = ()
    ) -> None:
        """`widths` are proportions. The headings repeat on each page."""
        self._grid(headings, rows, widths=widths or [1] * len(headings), size=9)

    def render(self) -> bytes:
        if self._has_stand_ins:
            self.note("A character that this typeface lacks is shown by its Unicode number.")
        return bytes(self._pdf.output())

    def _write(
        self,
        text: str,
        *,
        size: float,
        style: str = "",
        color: tuple[int, int, int] = _INK,
        after: float = 3,
    ) -> None:
        pdf = self._pdf
        pdf.set_font(_FONT, style, size)
        pdf.set_text_color(*color)
        height = pdf.font_size * _LEADING
        pdf.multi_cell(0, height, self._printable(text), align="L", new_x="LMARGIN")
        pdf.ln(after)

    def _grid(
        self,
        headings: Sequence[str],
        rows: Iterable[Sequence[str]],
        *,
        widths: Sequence[float],
        size: float,
    ) -> None:
        pdf = self._pdf
        pdf.set_font(_FONT, size=size)
        pdf.set_text_color(*_INK)
        room = [pdf.epw * width / sum(widths) - 2 * _CELL_PADDING for width in widths]
        body = [part for row in rows for part in self._fitted(row, room)]
        if not body:
            return
        with pdf.table(
            col_widths=tuple(widths),
            first_row_as_headings=bool(headings),
            headings_style=FontFace(emphasis="B", fill_color=_WASH),
            borders_layout="HORIZONTAL_LINES" if headings else "NONE",
            line_height=pdf.font_size * _LEADING,
            padding=_CELL_PADDING if headings else (0.6, 2 * _CELL_PADDING, 0.6, 0),
            text_align="LEFT",
            v_align="TOP",
        ) as table:
            if headings:
                table.row([self._printable(heading) for heading in headings])
            for first, *rest in body:
                row = table.row()
                row.cell(first, style=None if headings else FontFace(color=_MUTED))
                for text in rest:
                    row.cell(text)
        pdf.ln(3)

    def _fitted(self, row: Sequence[str], room: Sequence[float]) -> Iterator[Sequence[str]]:
        pieces = [
            self._pieces(self._printable(text), width)
            for text, width in zip(row, room, strict=True)
        ]
        return zip_longest(*pieces, fillvalue="")

    def _pieces(self, text: str, width: float) -> list[str]:
        if len(text) <= _TALLEST_ROW:
            return [text]
        wrapped = self._pdf.multi_cell(width, text=text, align="L", dry_run=True, output="LINES")
        lines = cast(list[str], wrapped)
        if len(lines) <= _TALLEST_ROW:
            return [text]
        starts = range(0, len(lines), _TALLEST_ROW)
        return ["\n".join(lines[start : start + _TALLEST_ROW]) for start in starts]

    def _printable(self, text: str) -> str:
        # Composed, so that an accent typed as a separate mark sits on its letter.
        lines = unicodedata.normalize("NFC", text).expandtabs(4).splitlines()
        return "\n".join("".join(map(self._glyph, line)) for line in lines)

    def _glyph(self, character: str) -> str:
        if ord(character) in self._glyphs and unicodedata.category(character) != "Cc":
            return character
        self._has_stand_ins = True
        return f"[U+{ord(character):04X}]"
