import json
from pathlib import Path

PUBLISHED = json.loads((Path(__file__).parent / "published_cases.json").read_text())
# Tearout governs: 150 kN against 181.44.
LAP = PUBLISHED[0]["input"]
