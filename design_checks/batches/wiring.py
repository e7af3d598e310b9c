from design_checks.batches import services
from qa_project.core import jobs

jobs.HANDLERS[services.BATCH_JOB] = services.check_batch
