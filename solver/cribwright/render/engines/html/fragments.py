"""Blocks of a document as pieces of HTML, for the server's pages and for learning platforms."""

from collections.abc import Callable, Iterable
from functools import cache

from markupsafe import Markup

from cribwright.files import bundled
from cribwright.render.document import Block, Text
from cribwright.render.engines.html.media import ControlHook, FigureHook, Platform, Web, box_id, embedded
from cribwright.render.layout.page_breaks import stays_with
from cribwright.render.templating import Templates

__all__ = ["TEMPLATES", "box_id", "platform_html", "platform_text", "stylesheet", "web_html", "web_text"]

PIXELS_PER_MM = 96 / 25.4
_FILTERS: dict[str, Callable[..., object]] = {
    "pixels": lambda mm: round(mm * PIXELS_PER_MM),
    "stays_with": stays_with,
}
TEMPLATES = Templates("html", ".html", _FILTERS, autoescape=True)


def web_html(
    blocks: Iterable[Block],
    *,
    control: ControlHook | None = None,
    figure: FigureHook = embedded,
    top_heading: int = 2,
) -> Markup:
    """For a page that links `stylesheet()`.

    `control` gives the HTML that stands in an answer box, which it must escape itself, or None for
    an empty box. `figure` gives an image's address.
    """
    return Markup('<div class="document">\n{}</div>').format(_fill(blocks, Web(figure, control, top_heading)))


def web_text(text: Text) -> Markup:
    return Web().text(text)


def platform_html(
    blocks: Iterable[Block], *, control: ControlHook | None = None, figure: FigureHook = embedded
) -> str:
    r"""With maths between \( and \). The hooks are those of `web_html`."""
    return str(_fill(blocks, Platform(figure, control, top_heading=4)))


def platform_text(text: Text) -> str:
    return str(Platform().text(text))


@cache
def stylesheet() -> str:
    return (bundled("templates") / "html" / "blocks.css").read_text(encoding="utf-8")


def _fill(blocks: Iterable[Block], medium: Web) -> Markup:
    return Markup(TEMPLATES.environment().get_template("blocks.html").render(nodes=tuple(blocks), out=medium))
