"""The sample apartment block as a model. Each variant is written and read once in a process.

Options are those of `write_block`, such as `revised=True`.
"""

from functools import cache

from django.conf import settings

from acoustics import __version__
from acoustics.projects.jobs.model_uploads import store_file
from acoustics.projects.models import ModelUpload
from acoustics.projects.samples.apartment_block import write_block


@cache
def block_path(**options):
    folder = settings.DATA_DIR / "-".join(["block", *(f"{key}={value}" for key, value in options.items())])
    folder.mkdir(exist_ok=True)
    return write_block(folder / "block.ifc", **options)


@cache
def block_building(**options):
    from acoustics.projects.ifc.reading import read_building

    return read_building(block_path(**options), None)


def with_model(project, user, building=None, **options):
    """Stores the block as an upload that has been read; as `building`, if one is given."""
    with block_path(**options).open("rb") as content:
        stored = store_file(content)
    return ModelUpload.objects.create(
        project=project,
        uploaded_by=user,
        file_name="revised.ifc" if options.get("revised") else "block.ifc",
        state=ModelUpload.State.DONE,
        building=(building or block_building(**options)).model_dump_json(),
        version=__version__,
        **stored,
    )
