"""Reading a page's form, and sending it as a browser would."""

import io

from lxml import html
from PIL import Image
from werkzeug.datastructures import MultiDict


def tree(answer):
    return html.fromstring(answer.text)


def text(answer):
    return " ".join(tree(answer).text_content().split())


def errors(answer):
    """By input."""
    found = tree(answer).xpath("//*[starts-with(@id, 'error-')]")
    return {each.get("id").removeprefix("error-"): each.text for each in found if each.text}


def form_of(answer):
    return tree(answer).xpath("//main//form[.//input[@name='version']]")[0]


def send(visitor, answer, typed=(), **options):
    """The form of `answer` with the `typed` values. A list gives a value for each box of that name."""
    form = form_of(answer)
    values = MultiDict()
    for box in form.xpath(".//input[@name] | .//select | .//textarea"):
        kind = box.get("type")
        if kind != "file" and (kind not in ("checkbox", "radio") or box.checked):
            is_unchosen = box.tag == "select" and box.value is None
            values.add(box.name, box.value_options[0] if is_unchosen else box.value or "")
    for name, value in dict(typed).items():
        values.setlist(name, value if isinstance(value, list) else [value])
    return visitor.post(form.get("action") or answer.request.path, values, **options)


def picture(name="front.jpg", colour="red", size=(64, 48), **options):
    """An upload."""
    file = io.BytesIO()
    Image.new("RGB", size, colour).save(file, "jpeg" if name.endswith(".jpg") else "png", **options)
    return io.BytesIO(file.getvalue()), name
