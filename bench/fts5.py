"""Answers questions with SQLite's FTS5, BM25 and Porter stemming: the reference for search.

Reads {"notes", "questions"} as JSON, and writes the positions of each question's ten best notes, with the
processor time that the questions took.
"""

import json
import re
import sqlite3
import sys
import time


def best_ten(database: sqlite3.Connection, question: str) -> list[int]:
    any_word = " OR ".join(f'"{word}"' for word in re.findall(r"[^\W_]+", question))
    rows = database.execute("SELECT rowid FROM notes WHERE notes MATCH ? ORDER BY bm25(notes) LIMIT 10", [any_word])
    return [position for (position,) in rows]


def main() -> None:
    task = json.load(sys.stdin)
    database = sqlite3.connect(":memory:")
    database.execute("CREATE VIRTUAL TABLE notes USING fts5(body, tokenize='porter unicode61')")
    database.executemany("INSERT INTO notes(rowid, body) VALUES (?, ?)", enumerate(task["notes"]))
    database.execute("INSERT INTO notes(notes) VALUES ('optimize')")

    began = time.process_time()
    answers = [best_ten(database, question) for question in task["questions"]]
    json.dump({"answers": answers, "seconds": time.process_time() - began}, sys.stdout)


if __name__ == "__main__":
    main()
