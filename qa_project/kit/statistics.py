from django.db import connection


def refresh_statistics() -> None:
    """Tell the query planner how large the tables have become. Call it outside a long write.

    PostgreSQL does this by itself within minutes. SQLite never does, and then walks the wrong index.
    """
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE" if connection.vendor == "sqlite" else "ANALYZE (SKIP_LOCKED)")
