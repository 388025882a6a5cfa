"""Reading a page's form as a browser would, for tests and benchmarks that have none."""

from html.parser import HTMLParser


class _Fields(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.values, self.select, self.textarea = {}, None, None
        self.feed(markup)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "input" and ("checked" in attrs or attrs["type"] not in ("radio", "checkbox")):
            self.values[attrs["name"]] = attrs.get("value", "on")
        elif tag == "select":
            self.select = attrs["name"]
        elif tag == "option" and ("selected" in attrs or self.select not in self.values):
            self.values[self.select] = attrs["value"]
        elif tag == "textarea":
            self.textarea = attrs["name"]

    def handle_data(self, data):
        if self.textarea:
            self.values[self.textarea], self.textarea = data.removeprefix("\n"), None


def form_fields(markup):
    return _Fields(markup).values
