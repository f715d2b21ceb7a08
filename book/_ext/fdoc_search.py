"""A Sphinx extension that gives book/_static/search.js the text of every page, in passages.

Sphinx's own search knows only which page holds a word. It also fetches that page for an excerpt,
which browsers refuse to do from disk. So each page's passages are written as a script.
"""

import json
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup, Tag
from sphinx.application import Sphinx

HEADINGS = ["h1", "h2", "h3", "h4"]
PASSAGES = [*HEADINGS, "p", "tr", "caption", "dt", "pre"]
NOT_TEXT = "summary, .headerlink, .viewcode-link"


def text_of(passage: Tag) -> str:
    parts = passage.find_all(["th", "td"]) or [passage]
    return " · ".join(" ".join(part.get_text().split()) for part in parts)


def target_for(passage: Tag) -> Tag:
    """The copy button's script replaces the id of a <pre>, so a hit lands on its frame."""
    return passage.find_parent("div", class_="highlight") or passage


def is_section(tag: Tag) -> bool:
    """Each entry of the API counts as one too."""
    return tag.name == "section" or tag.name == "dl" and "py" in tag.get("class", ())


def sections_of(passages: list[Tag]) -> list[dict[str, Any]]:
    sections: dict[str, dict[str, Any]] = {}
    for passage in passages:
        parent = passage.find_parent(is_section)
        anchor = parent.get("id") or parent.dt["id"]
        section = sections.setdefault(anchor, {"id": anchor, "title": anchor, "passages": []})
        if passage.name in HEADINGS:
            section["title"] = text_of(passage)
            continue
        stressed = " ".join(map(text_of, passage(["strong", "em"])))  # as terms are when defined
        entry = {"id": target_for(passage)["id"], "text": text_of(passage), "stressed": stressed}
        section["passages"].append(entry | {"isCode": passage.name == "pre"})
    return [*sections.values()]


def script_for(page: str) -> str:
    return f"passages/{page}.js"


def write_passages(
    app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any
) -> None:
    """Also give each passage an id, for a hit to land on."""
    if page not in app.env.found_docs:
        return
    body = BeautifulSoup(context["body"], "html.parser")
    passages = [tag for tag in body(PASSAGES) if not tag.find_parent([*PASSAGES, "summary"])]
    for number, passage in enumerate(passages):
        target_for(passage).attrs.setdefault("id", f"passage-{number}")
    context["body"] = str(body)

    for tag in body.select(NOT_TEXT):
        tag.extract()
    text = json.dumps({"page": page, "sections": sections_of(passages)})
    path = Path(app.outdir, "_static", script_for(page))
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"(globalThis.fdocPages ??= []).push({text});", "utf-8")


def add_scripts(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    if page == "search":
        for name in sorted(app.env.found_docs):
            app.add_js_file(script_for(name))
        app.add_js_file(app.config.mathjax_path, loading_method="defer")  # for the excerpts
        app.add_js_file("words.js", loading_method="defer")
        app.add_js_file("search.js", loading_method="defer")  # after Sphinx's, which it amends


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("html-page-context", write_passages)
    app.connect("html-page-context", add_scripts)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
