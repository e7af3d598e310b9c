"""Processor time and peak memory of one long Persian table: python -m benchmarks.long_tables [ROWS]"""

import os
import resource
import sys
import tempfile
import time
from datetime import date

import django


def measure(rows: int) -> None:
    from qa_project.kit import display, pdf

    def show(done: int, total: int) -> None:
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        print(f"{done:>7} of {total} rows {time.process_time() - start:6.0f} s {peak:4} MB", flush=True)

    cells = ([f"B-{row}", "W1", "300×200×12", date(2025, 3, 20), "UT", "پذیرفته"] for row in range(rows))
    table = pdf.Table("جوش‌ها", [pdf.Column("ستون")] * 6, cells, count=rows)
    start = time.process_time()
    with display.reading_in("fa"):
        content = pdf.render_pdf("pdf/base.html", {}, tables=[table], landscape=True, progress=show)
    show(rows, rows)
    print(f"{pdf.page_count(content)} pages, {len(content) / 2**20:.1f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(DJANGO_SETTINGS_MODULE="qa_project.settings", STEELQA_DATA_DIR=scratch)
        django.setup()
        measure(int(sys.argv[1]) if len(sys.argv) > 1 else 5000)
