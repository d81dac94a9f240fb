"""How a job's machine is named on a screen."""

from meter.screens.display import WIDTH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.inputs.job import Job
    from meter.context import Context


def machine_name(ctx: "Context", job: "Job") -> str:
    """One line, empty if the job has no name."""
    parts = [str(job.get("source." + key, "")) for key in ("name", "model", "serial")]
    return ctx.display.shorten(" ".join(" ".join(parts).replace("|", " ").split()), WIDTH)
