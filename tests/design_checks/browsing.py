"""Reads a check's form off its page, as a browser would send it."""

from html.parser import HTMLParser


class _Form(HTMLParser):
    def __init__(self):
        super().__init__()
        self.data, self.select, self.inside = {}, None, False

    def handle_starttag(self, tag, attributes):
        own = dict(attributes)
        if tag == "form":
            self.inside = own.get("id") == "editor"
        elif not self.inside:
            return
        elif tag == "select":
            self.select = own["name"]
        elif tag == "option" and self.select and ("selected" in own or self.select not in self.data):
            self.data[self.select] = own.get("value")
        elif tag == "input" and (own.get("type") != "checkbox" or "checked" in own):
            value = own.get("value", "on" if own.get("type") == "checkbox" else "")
            if own["name"] == "confirmed":
                self.data.setdefault("confirmed", []).append(value)
            else:
                self.data[own["name"]] = value

    def handle_endtag(self, tag):
        if tag == "select":
            self.select = None


def typed_on(response):
    form = _Form()
    form.feed(response.text)
    return form.data
