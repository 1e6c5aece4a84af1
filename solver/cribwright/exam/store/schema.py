"""The tables of `sitting.db`. docs/develop/store.md describes them."""

APPLICATION_ID = 0x43524942  # "CRIB"


def _append_only(table: str) -> tuple[str, ...]:
    return tuple(
        f"CREATE TRIGGER {table}_no_{change} BEFORE {change} ON {table} "
        f"BEGIN SELECT RAISE(ABORT, '{table} are never changed'); END"
        for change in ("update", "delete")
    )


_FORMAT_1 = (
    f"PRAGMA application_id = {APPLICATION_ID}",
    "CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    "CREATE TABLE style_files (path TEXT PRIMARY KEY, content BLOB NOT NULL)",
    """CREATE TABLE candidates (
        position INTEGER PRIMARY KEY,
        id TEXT NOT NULL UNIQUE,
        name TEXT NOT NULL,
        email TEXT NOT NULL,
        stem TEXT NOT NULL UNIQUE,
        spare INTEGER NOT NULL,
        paper TEXT NOT NULL,
        token TEXT NOT NULL UNIQUE,
        holder TEXT NOT NULL REFERENCES candidates (id)
    )""",
    "CREATE INDEX candidates_by_holder ON candidates (holder)",
    """CREATE TABLE sources (
        id TEXT PRIMARY KEY,
        question INTEGER NOT NULL,
        problem TEXT NOT NULL,
        title TEXT NOT NULL,
        filename TEXT NOT NULL,
        text TEXT NOT NULL,
        origin TEXT NOT NULL,
        tolerance REAL NOT NULL
    )""",
    """CREATE TABLE slots (
        question INTEGER NOT NULL,
        position INTEGER NOT NULL,
        issued TEXT NOT NULL REFERENCES sources (id),
        in_force TEXT NOT NULL REFERENCES sources (id),
        PRIMARY KEY (question, position)
    )""",
    "CREATE TABLE frames (id TEXT PRIMARY KEY, frame TEXT NOT NULL)",
    """CREATE TABLE questions (
        id INTEGER PRIMARY KEY,
        candidate TEXT NOT NULL REFERENCES candidates (id),
        number INTEGER NOT NULL,
        withdrawn TEXT,
        inputs TEXT NOT NULL
    )""",
    "CREATE UNIQUE INDEX questions_set ON questions (candidate, number) WHERE withdrawn IS NULL",
    """CREATE TABLE key_sets (
        id INTEGER PRIMARY KEY,
        question INTEGER NOT NULL REFERENCES questions (id),
        source TEXT NOT NULL REFERENCES sources (id),
        made TEXT NOT NULL,
        keys TEXT NOT NULL
    )""",
    "CREATE INDEX key_sets_by_question ON key_sets (question)",
    """CREATE TABLE submissions (
        id INTEGER PRIMARY KEY,
        candidate TEXT NOT NULL REFERENCES candidates (id),
        source TEXT NOT NULL,
        stated TEXT,
        received TEXT NOT NULL,
        once TEXT NOT NULL,
        receipt TEXT NOT NULL UNIQUE,
        answers TEXT NOT NULL
    )""",
    "CREATE INDEX submissions_by_candidate ON submissions (candidate)",
    """CREATE TABLE redraws (
        candidate TEXT NOT NULL REFERENCES candidates (id),
        number INTEGER NOT NULL,
        last_submission INTEGER NOT NULL,
        PRIMARY KEY (candidate, number)
    )""",
    """CREATE TABLE drafts (
        candidate TEXT NOT NULL REFERENCES candidates (id),
        box TEXT NOT NULL,
        text TEXT NOT NULL,
        sequence INTEGER NOT NULL,
        saved TEXT NOT NULL,
        PRIMARY KEY (candidate, box)
    )""",
    """CREATE TABLE decisions (
        id INTEGER PRIMARY KEY,
        made TEXT NOT NULL,
        action TEXT NOT NULL,
        candidate TEXT NOT NULL,
        box TEXT NOT NULL,
        content TEXT NOT NULL
    )""",
    "CREATE INDEX decisions_by_subject ON decisions (candidate, box)",
    *_append_only("key_sets"),
    *_append_only("submissions"),
    *_append_only("decisions"),
)

# Format 2, by subject

_MARKS_GIVEN = (
    "CREATE TABLE marks_given (candidate TEXT PRIMARY KEY REFERENCES candidates (id), record TEXT NOT NULL)",
    # A new sitting has no exam yet, so only one from format 1 is touched by these two.
    """UPDATE facts SET value = json_set(
        value, '$.marking.infer_slips', json('false'), '$.marking.count_late', json('true'),
        '$.style.marking_notes', 'crib'
    ) WHERE name = 'exam' AND json_valid(value)""",
    "INSERT INTO facts SELECT 'migrated', 'marks to adopt' FROM facts WHERE name = 'exam'",
)

# Files that a problem reads, such as its figures

_PROBLEM_FILES = (
    """CREATE TABLE source_files (
        source TEXT NOT NULL REFERENCES sources (id),
        name TEXT NOT NULL,
        content BLOB NOT NULL,
        PRIMARY KEY (source, name)
    )""",
)

# Scanned scripts

_SCANS = (
    """CREATE TABLE scan_files (
        id INTEGER PRIMARY KEY,
        digest TEXT NOT NULL UNIQUE,
        name TEXT NOT NULL,
        path TEXT NOT NULL,
        pages INTEGER NOT NULL,
        added TEXT NOT NULL
    )""",
    """CREATE TABLE scan_pages (
        id INTEGER PRIMARY KEY,
        file INTEGER NOT NULL REFERENCES scan_files (id),
        number INTEGER NOT NULL,
        made TEXT NOT NULL,
        state TEXT NOT NULL,
        candidate TEXT NOT NULL,
        paper TEXT NOT NULL,
        page INTEGER NOT NULL,
        side INTEGER,
        content TEXT NOT NULL
    )""",
    "CREATE INDEX scan_pages_by_source ON scan_pages (file, number)",
    "CREATE INDEX scan_pages_by_candidate ON scan_pages (candidate)",
    "CREATE INDEX scan_pages_by_paper ON scan_pages (paper, page)",
    """CREATE TABLE scan_confirmations (
        id INTEGER PRIMARY KEY,
        made TEXT NOT NULL,
        person TEXT NOT NULL,
        candidate TEXT NOT NULL REFERENCES candidates (id),
        box TEXT NOT NULL,
        side INTEGER NOT NULL,
        text TEXT NOT NULL,
        audited TEXT
    )""",
    "CREATE INDEX scan_confirmations_by_candidate ON scan_confirmations (candidate)",
    *_append_only("scan_pages"),
    *_append_only("scan_confirmations"),
)

# Running an online sitting, and marking as a team

_EXAM_DAY = (
    """CREATE TABLE markers (
        id INTEGER PRIMARY KEY,
        name TEXT NOT NULL UNIQUE,
        token TEXT UNIQUE,
        questions TEXT NOT NULL
    )""",
    """CREATE TABLE photographs (
        name TEXT PRIMARY KEY,
        candidate TEXT NOT NULL REFERENCES candidates (id),
        added TEXT NOT NULL
    )""",
    "CREATE INDEX photographs_by_candidate ON photographs (candidate)",
    """CREATE TABLE refilings (
        submission INTEGER PRIMARY KEY REFERENCES submissions (id),
        candidate TEXT NOT NULL REFERENCES candidates (id),
        other_numbers TEXT NOT NULL
    )""",
)

# Learning platforms

_LTI = (
    """CREATE TABLE lti_activities (
        id INTEGER PRIMARY KEY,
        teacher TEXT NOT NULL,
        linked INTEGER NOT NULL,
        course TEXT NOT NULL,
        link TEXT NOT NULL,
        course_title TEXT NOT NULL,
        title TEXT NOT NULL,
        members_url TEXT NOT NULL,
        column_url TEXT NOT NULL,
        columns_url TEXT NOT NULL,
        UNIQUE (course, link)
    )""",
    """CREATE TABLE lti_students (
        user TEXT PRIMARY KEY,
        student_id TEXT NOT NULL,
        name TEXT NOT NULL,
        email TEXT NOT NULL,
        candidate TEXT UNIQUE REFERENCES candidates (id),
        doubt TEXT NOT NULL,
        by_examiner INTEGER NOT NULL
    )""",
    """CREATE TABLE lti_totals (
        user TEXT PRIMARY KEY REFERENCES lti_students (user),
        marks REAL,
        out_of REAL,
        tried TEXT NOT NULL,
        unconfirmed INTEGER NOT NULL,
        error TEXT NOT NULL,
        retry TEXT NOT NULL
    )""",
)

_FORMAT_2 = (*_MARKS_GIVEN, *_PROBLEM_FILES, *_SCANS, *_EXAM_DAY, *_LTI)

# Step n takes a sitting from format n - 1 to format n. A released step is never edited: add another.
MIGRATIONS: tuple[tuple[str, ...], ...] = (_FORMAT_1, _FORMAT_2)
