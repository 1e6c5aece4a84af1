"""`links.csv`: each candidate's personal link, for a mail merge."""

from cribwright.exam.store.sitting import Sitting
from cribwright.exchange.tabular.csv_writer import csv_bytes
from cribwright.files import write_whole

LINKS = "links.csv"


def links_csv(sitting: Sitting, address: str) -> bytes:
    entered, tokens = sitting.roster.all(spares=False), sitting.roster.tokens()
    rows = [(x.id, x.name, x.email, f"{address}/c/{tokens[x.id]}") for x in entered]
    return csv_bytes(("candidate", "name", "email", "link"), rows)


def write_links(sitting: Sitting, address: str = "") -> None:
    """With no address, bring the file up to date if a server has ever written it."""
    if address:
        sitting.facts.set(links=address)
    if address := sitting.facts.get("links"):
        write_whole(sitting.folder / LINKS, links_csv(sitting, address), private=True)
