from django.db import models


class Job(models.Model):
    """Long work that a worker does. `projects/jobs/attempts.py` moves it from state to state."""

    class State(models.TextChoices):
        QUEUED = "queued", "Waiting"
        RUNNING = "running", "Being made"
        DONE = "done", "Ready"
        CANCELLED = "cancelled", "Cancelled"
        INTERRUPTED = "interrupted", "Interrupted"
        FAILED = "failed", "Failed"

    ACTIVE = (State.QUEUED, State.RUNNING)
    STOPPED = (State.CANCELLED, State.INTERRUPTED, State.FAILED)

    state = models.CharField(max_length=12, choices=State, default=State.QUEUED)
    state_since = models.DateTimeField()
    # Goes up when the job is run again, which disowns any worker that still has an earlier attempt.
    attempt = models.PositiveIntegerField(default=1)
    # Empty if the attempt is made within the request that asked for it.
    task_id = models.CharField(max_length=64, blank=True)
    problem = models.TextField(blank=True)

    class Meta:
        abstract = True

    @property
    def active(self) -> bool:
        return self.state in self.ACTIVE
