"""What is true of a whole sitting: its secret, its exam, its engine and its house style."""

from collections.abc import Mapping

from cribwright.exam.store.database import Database


class Metadata:
    def __init__(self, database: Database) -> None:
        self._database = database

    def get(self, name: str) -> str:
        """Empty when it has not been set."""
        return self._database.value("SELECT value FROM facts WHERE name = ?", name) or ""

    def set(self, **facts: str) -> None:
        self._database.write_many("INSERT OR REPLACE INTO facts VALUES (?, ?)", list(facts.items()))

    def style_paths(self) -> list[str]:
        return [row[0] for row in self._database.rows("SELECT path FROM style_files ORDER BY path")]

    def style_files(self) -> dict[str, bytes]:
        """The logo and templates as issued, by their paths inside the sitting's `style` folder."""
        return dict(self._database.rows("SELECT path, content FROM style_files"))

    def set_style_files(self, files: Mapping[str, bytes]) -> None:
        with self._database.transaction():
            self._database.write("DELETE FROM style_files")
            self._database.write_many("INSERT INTO style_files VALUES (?, ?)", list(files.items()))
