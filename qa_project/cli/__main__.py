import sys

from qa_project.cli import main

sys.exit(main())
