"""Making a record from a picker, in the browser."""

from playwright.sync_api import expect

from tests.projects.screens.editor.driving import field, settle


def estimated(page):
    expect(page.locator("#builder")).not_to_contain_class("pending")


def open_builder(page, name):
    field(page, name).click()
    page.locator("#picker-build").click()
    expect(page.locator("#builder .layer select").first).to_be_focused()


def _save(page):
    page.locator("#maker .button.primary").click()
    expect(page.locator("#maker")).to_be_hidden()
    settle(page)


def build(page, name, short_code, steel=None):
    """Pastes the code into the build-up of that picker, and saves. A build-up of the project is changed in place."""
    open_builder(page, name)
    page.locator("#builder-short-code").fill(short_code)
    estimated(page)
    if steel is not None:
        page.locator("#builder-steel").fill(str(steel))
    _save(page)


def list_value(page, name, **fields):
    field(page, name).click()
    page.locator("#picker-listed").click()
    for key, value in fields.items():
        control = page.locator(f"#listed-{key}")
        if value is True:
            control.check()
        elif control.evaluate("element => element.localName") == "select":
            control.select_option(value)
        else:
            control.fill(str(value))
    _save(page)
