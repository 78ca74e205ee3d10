"""What a person does on a page."""


def press(page, name):
    """Press the link or button of that name."""
    page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).click()


def write(field, text):
    """Click into a field and type, as a person with a pointer does."""
    field.click()
    field.press_sequentially(text)


def heading(page, name):
    return page.get_by_role("heading", name=name, exact=True)
