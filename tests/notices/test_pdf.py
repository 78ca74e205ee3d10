from diversion.notices.pdf import Document

from .steps import printed


def everywhere(text):
    document = Document(text, subtitle=text, footer=text)
    document.heading(text)
    document.paragraph(text)
    document.facts([("Label", text)])
    document.table([text], [[text]])
    return printed(document.render())


def test_accents_print_however_they_were_typed():
    assert everywhere("Nguyễn Đặng, Jose\u0301 Łęcka").count("Nguyễn Đặng, José Łęcka") == 8


def test_markup_stays_text():
    typed = "**a** <b>c</b> {nb} (d) \\e"
    text = everywhere(typed)
    assert text.count(typed) == 8
    assert "Page 1 of 1" in text


def test_a_character_that_the_typeface_lacks_is_shown_by_number():
    text = everywhere("王\x00\ud800😀")
    assert text.count("[U+738B][U+0000][U+D800][U+1F600]") == 8
    assert "shown by its Unicode number" in text


def test_a_cell_taller_than_a_page_loses_nothing():
    lines = [f"line{number}" for number in range(120)]
    document = Document("Long")
    document.table(["When", "What"], [["Noon", "\n".join(lines)]])
    assert [word for word in printed(document.render()).split() if "line" in word] == lines
